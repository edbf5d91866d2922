namespace EmgForce.Common;

internal static class InputFile
{
    /// <summary>Opens a seekable file that holds something, or says in the user's terms why it cannot.</summary>
    public static FileStream Open(string path)
    {
        FileStream stream = OpenAny(path);
        string? problem = !stream.CanSeek ? "is a pipe or a device. Save its contents to a file first."
            : stream.Length == 0 ? "is empty. Save or copy it again."
            : null;
        if (problem is null)
        {
            return stream;
        }

        stream.Dispose();
        throw new InputException($"{path} {problem}");
    }

    /// <summary>The file's first bytes, or all of a shorter one.</summary>
    public static byte[] ReadStart(string path, int mostBytes)
    {
        using FileStream stream = Open(path);
        byte[] start = new byte[Math.Min(stream.Length, mostBytes)];
        stream.ReadExactly(start);
        return start;
    }

    private static FileStream OpenAny(string path)
    {
        if (Directory.Exists(path))
        {
            throw new InputException($"{path} is a folder. Name a file inside it.");
        }

        try
        {
            // A recorder or a spreadsheet may still have the file open.
            return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
        }
        catch (Exception problem) when (problem is FileNotFoundException or DirectoryNotFoundException)
        {
            throw new InputException($"{path} does not exist. Check the name and the folder.", problem);
        }
        catch (UnauthorizedAccessException problem)
        {
            throw new InputException($"{path} may not be read. Check its permissions.", problem);
        }
        catch (ArgumentException problem)
        {
            throw new InputException($"'{path}' is not a file name. Name the file to read.", problem);
        }
        catch (IOException problem)
        {
            throw new InputException($"{path} cannot be opened: {problem.Message}", problem);
        }
    }
}
