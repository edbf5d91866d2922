using System.Net.Sockets;
using System.Security.Cryptography;
using System.Text;

namespace EmgForce.Client;

/// <summary>
/// A board's serial port, shared by one user's programs. The first to lock the port's file in that user's private folder
/// becomes its <see cref="PortHolder"/>, and all of them, that one included, talk through the socket beside that file.
/// </summary>
internal sealed class SharedPort : NetworkStream
{
    private const UnixFileMode OwnerOnly = UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute;
    private const int LongestSocketPath = 100, NameCharacters = 16;

    // A holder that is starting or ending has the lock and no socket.
    private const int Attempts = 200, AttemptPauseMs = 20;

    private readonly string _port;
    private readonly int? _baud;
    private readonly PortHolder? _holder;

    private SharedPort(Socket socket, string port, int? baud, PortHolder? holder)
        : base(socket, ownsSocket: true) => (_port, _baud, _holder) = (port, baud, holder);

    /// <param name="baud">Counts only if this program comes to hold the port.</param>
    public static SharedPort Open(string port, int? baud)
    {
        string path = SocketPath(port);
        for (int attempt = 0; attempt < Attempts; attempt++)
        {
            PortHolder? holder = TryLock(path + ".lock") is { } claim ? new PortHolder(port, baud, path, claim) : null;
            if (TryConnect(path) is { } socket)
            {
                return new SharedPort(socket, port, baud, holder);
            }

            holder?.Dispose();
            Thread.Sleep(AttemptPauseMs);
        }

        throw new InputException($"{port} is busy: another emgforce program holds it, and does not answer. Resume or end that one.");
    }

    /// <summary>Every name of one device gives the same path.</summary>
    internal static string SocketPath(string port)
    {
        string device = OperatingSystem.IsWindows() ? port.ToUpperInvariant().Replace(@"\\.\", "") : RealPath(port);

        // Several computers may share a home folder.
        byte[] hash = SHA256.HashData(Encoding.UTF8.GetBytes($"{Environment.MachineName} {device}"));
        return Path.Combine(PrivateFolder(), Convert.ToHexStringLower(hash)[..NameCharacters]);
    }

    /// <summary>After this stream has ended: a new one through the next holder, or null if the port itself has gone.</summary>
    public SharedPort? Rejoin()
    {
        try
        {
            return _holder is null ? Open(_port, _baud) : null;
        }
        catch (InputException)
        {
            return null;
        }
    }

    protected override void Dispose(bool disposing)
    {
        base.Dispose(disposing);
        if (disposing)
        {
            _holder?.Dispose();
        }
    }

    private static string RealPath(string path)
    {
        if (!Path.Exists(path))
        {
            return path;
        }

        try
        {
            string full = File.ResolveLinkTarget(Path.GetFullPath(path), returnFinalTarget: true)?.FullName ?? Path.GetFullPath(path);
            return Path.GetDirectoryName(full) is { } folder ? Path.Join(RealPath(folder), Path.GetFileName(full)) : full;
        }
        catch (Exception problem) when (problem is IOException or UnauthorizedAccessException)
        {
            // Opening it will say what is wrong.
            return path;
        }
    }

    private static string PrivateFolder()
    {
        string data = Environment.GetFolderPath(
            Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify);
        string[] choices = [Path.Combine(data, "emgforce"), Path.GetTempPath()];
        return choices.Select(parent => Path.Combine(parent, $"emgforce-ports-{Environment.UserName}")).FirstOrDefault(TryMakePrivate)
            ?? throw new InputException(
                $"A serial port needs a private folder with a short path, in {choices[0]} or {choices[1]}. Set TMPDIR to one of yours.");
    }

    private static bool TryMakePrivate(string folder)
    {
        if (!Path.IsPathRooted(folder) || Encoding.UTF8.GetByteCount(folder) + NameCharacters > LongestSocketPath)
        {
            return false;
        }

        try
        {
            if (OperatingSystem.IsWindows())
            {
                // It inherits the rights of the user's profile.
                return Directory.CreateDirectory(folder).Exists;
            }

            DirectoryInfo made = Directory.CreateDirectory(folder, OwnerOnly);
            if (made.LinkTarget is not null || made.UnixFileMode != OwnerOnly)
            {
                return false;
            }

            // Only its owner can set a folder's mode.
            File.SetUnixFileMode(folder, OwnerOnly);
            return true;
        }
        catch (Exception problem) when (problem is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }

    // The system lets go of the lock however its program ends.
    private static FileStream? TryLock(string path)
    {
        try
        {
            return new FileStream(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None, 0, FileOptions.DeleteOnClose);
        }
        catch (Exception problem) when (problem is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    private static Socket? TryConnect(string path)
    {
        var socket = new Socket(AddressFamily.Unix, SocketType.Stream, ProtocolType.Unspecified);
        try
        {
            socket.Connect(new UnixDomainSocketEndPoint(path));
            return socket;
        }
        catch (SocketException)
        {
            socket.Dispose();
            return null;
        }
    }
}
