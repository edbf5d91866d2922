using EmgForce.Tests.Support;

namespace EmgForce.Tests.Nano;

/// <summary>Runs netnano1.0 assemblies on the real interpreter. Without its tools, the test is skipped.</summary>
internal sealed class NanoClr(string hostVariable = "NANOCLR", string host = "the nanoCLR host program")
{
    private readonly string _host = Needs.PathFrom(hostVariable, host);
    private readonly string _processor = Needs.PathFrom("NANO_MDP", "the .dll of nanoFramework's metadata processor");
    private readonly string _classLibraries = Needs.PathFrom("NANO_LIBS", "the folder of mscorlib.dll and mscorlib.pe");

    public string ClassLibrary(string name) => Path.Combine(_classLibraries, name + ".dll");

    /// <summary>
    /// Returns the lines that the program printed before <paramref name="sentinel"/>. The host exits with 0 even after
    /// a crash, so only that line shows success.
    /// </summary>
    public string[] Run(IReadOnlyList<string> assemblies, string sentinel, params string[] profiler)
    {
        using var scratch = new Scratch();
        string[] all = [ClassLibrary("mscorlib"), .. assemblies];
        string[] command = [.. profiler, _host, .. ToPe(all, scratch)];
        string output = Execute(command[0], command[1..]);
        string[] lines = output.Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries);
        int end = Array.IndexOf(lines, sentinel);
        Assert.IsGreaterThanOrEqualTo(0, end, $"nanoCLR stopped early:\n{string.Join('\n', lines.TakeLast(20))}");
        return lines[(Array.IndexOf(lines, "Ready.") + 1)..end];
    }

    /// <summary>Compiles a program with the SDK's compiler, against nanoFramework's core library alone.</summary>
    public void Compile(string program, string[] sources, string[] references, params string[] options)
    {
        Execute("dotnet", [
            Child.Compiler, "-nologo", "-noconfig", "-nostdlib", "-optimize", "-out:" + program, .. options,
            .. references.Prepend(ClassLibrary("mscorlib")).Select(path => "-reference:" + path), .. sources]);
    }

    // One run of the metadata processor serves them all, since starting it takes longer than converting.
    private string[] ToPe(string[] all, Scratch scratch)
    {
        bool IsReady(string path) => path == ClassLibrary(Path.GetFileNameWithoutExtension(path));
        string Pe(string path) =>
            IsReady(path) ? Path.ChangeExtension(path, ".pe") : scratch[Path.GetFileNameWithoutExtension(path) + ".pe"];
        string output = Execute("dotnet", [
            _processor,
            .. all.SelectMany(path => new[] { "-loadhints", Path.GetFileNameWithoutExtension(path), path }),
            .. all.Where(path => !IsReady(path)).SelectMany(path => new[] { "-parse", path, "-compile", Pe(path), "false" })]);
        Array.ForEach(all, path => Assert.IsTrue(File.Exists(Pe(path)), $"The metadata processor refused {path}: {output}"));
        return [.. all.Select(Pe)];
    }

    private static string Execute(string program, string[] arguments)
    {
        (int status, string output, string error) = Child.Run(program, arguments);
        Assert.IsTrue(status == 0 && error == "", $"{program}: {status} {error} {output[Math.Max(0, output.Length - 2000)..]}");
        return output;
    }
}
