using System.Text;
using EmgForce.Recordings;
using EmgForce.Tests.Support;

namespace EmgForce.Tests.Recordings;

/// <summary>Reads bytes or text through a file whose name says nothing of its format.</summary>
internal static class Reading
{
    public static Recording Of(string text, ReadOptions options = null) => Of(Encoding.UTF8.GetBytes(text), options);

    public static Recording Of(byte[] bytes, ReadOptions options = null)
    {
        using var scratch = new Scratch();
        File.WriteAllBytes(scratch["input.dat"], bytes);
        return RecordingReader.Read(scratch["input.dat"], options);
    }

    public static void Refused(Func<Recording> read, string words)
    {
        string message = Assert.ThrowsExactly<InputException>(() => read()).Message;
        Assert.Contains("input.dat", message);
        Assert.Contains(words, message);
    }

    public static void Noted(this Recording recording, string words) =>
        Assert.Contains(words, string.Join('\n', recording.Notes));

    public static string Describe(this Recording recording) => string.Join('\n', recording.Signals.Select(signal =>
        $"{signal.Label}|{signal.Role}|{signal.Unit}|{signal.RateHz}|{string.Join(' ', signal.Samples)}"));
}
