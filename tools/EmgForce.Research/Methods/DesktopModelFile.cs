using System.Security.Cryptography;
using System.Text.Json;

namespace EmgForce.Research.Methods;

/// <summary>
/// "EMGD", a version, the method's name, the conditioning as JSON, the method's numbers, and the SHA-256 of all that.
/// </summary>
internal static class DesktopModelFile
{
    private const int Version = 1;
    private const int MostBytes = 512 << 20;

    private static readonly JsonSerializerOptions Json = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };

    private static ReadOnlySpan<byte> Magic => "EMGD"u8;

    // The zeros of the version tell it from a table whose first heading starts with the same letters.
    public static bool Recognises(ReadOnlySpan<byte> start) => start.StartsWith(Magic) && start is [_, _, _, _, _, _, 0, 0, ..];

    public static bool IsAt(string path) => Recognises(InputFile.ReadStart(path, 8));

    /// <returns>The size of the file in bytes.</returns>
    public static int Save(DesktopModel model, string path)
    {
        byte[] bytes = Encode(model);
        if (bytes.Length > MostBytes)
        {
            throw new InputException(
                $"{path} would be over {MostBytes >> 20} MB. Choose fewer channels with --emg, or another method.");
        }

        AtomicFile.Write(path, stream => stream.Write(bytes));
        return bytes.Length;
    }

    public static DesktopModel Load(string path)
    {
        InputException Refusal(string cause, string cure = "Copy it again, or train again.") =>
            new($"{path} cannot be used: {cause}. {cure}");

        using FileStream stream = InputFile.Open(path);
        byte[] bytes = new byte[stream.Length <= MostBytes ? stream.Length : throw Refusal($"it is over {MostBytes >> 20} MB")];
        stream.ReadExactly(bytes);
        int length = bytes.Length - SHA256.HashSizeInBytes;
        if (length < 0 || !Recognises(bytes)
            || !SHA256.HashData(bytes.AsSpan(0, length)).AsSpan().SequenceEqual(bytes.AsSpan(length)))
        {
            throw Refusal("it is damaged or cut short");
        }

        using var reader = new BinaryReader(new MemoryStream(bytes, Magic.Length, Math.Max(0, length - Magic.Length)));
        try
        {
            if (reader.ReadInt32() != Version)
            {
                throw Refusal("it is in a newer format", "Update emgforce.");
            }

            string kind = reader.ReadString();
            IMethod method = MethodRegistry.Find(kind) is { } known and not BoardMethod
                ? known : throw Refusal($"this release has no method '{kind}'", "Update emgforce.");
            Conditioning conditioning =
                JsonSerializer.Deserialize<Conditioning>(reader.ReadString(), Json) ?? throw new JsonException();
            return ReadModel(method, conditioning, reader);
        }
        catch (Exception problem) when (problem is IOException or JsonException or InvalidDataException or FormatException)
        {
            throw Refusal("its contents do not fit its method");
        }
    }

    private static DesktopModel ReadModel(IMethod method, Conditioning conditioning, BinaryReader reader)
    {
        try
        {
            var model = new DesktopModel(method.Name, conditioning, method.Read(reader));
            return reader.BaseStream.Position == reader.BaseStream.Length && DesktopModelCheck.IsSound(model)
                ? model : throw new InvalidDataException();
        }
        catch (InputException problem)
        {
            // A method's own refusals speak of options, which a stored model no longer has.
            throw new InvalidDataException(problem.Message, problem);
        }
    }

    internal static byte[] Encode(DesktopModel model)
    {
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream);
        writer.Write(Magic);
        writer.Write(Version);
        writer.Write(model.Kind);
        writer.Write(JsonSerializer.Serialize(model.Conditioning, Json));
        model.Fitted.Write(writer);
        writer.Write(SHA256.HashData(stream.ToArray()));
        return stream.ToArray();
    }
}
