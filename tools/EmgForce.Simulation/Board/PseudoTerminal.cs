using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace EmgForce.Simulation.Board;

/// <summary>A Linux pseudo-terminal, whose far end any program opens as a serial port. Disposing it pulls the cable.</summary>
internal sealed class PseudoTerminal : IHostPort
{
    private const int ReadWrite = 0x2, NotControlling = 0x100, NonBlocking = 0x800, CloseOnExec = 0x80000;
    private const int WouldBlock = 11;

    private readonly SafeFileHandle _master;
    private bool _hasClient;

    public PseudoTerminal()
    {
        if (!OperatingSystem.IsLinux())
        {
            throw new IOException("A pseudo-terminal needs Linux. Use --listen 127.0.0.1:PORT instead.");
        }

        _master = new SafeFileHandle(posix_openpt(ReadWrite | NotControlling | NonBlocking | CloseOnExec), ownsHandle: true);
        byte[] name = new byte[128], termios = new byte[256];
        Check(_master.IsInvalid ? -1 : grantpt(_master));
        Check(unlockpt(_master));
        Check(ptsname_r(_master, name, (nuint)name.Length));
        Name = Encoding.ASCII.GetString(name).TrimEnd('\0');

        // Until a client sets its own mode, a terminal would echo the board's bytes back to it.
        Check(tcgetattr(_master, termios));
        cfmakeraw(termios);
        Check(tcsetattr(_master, 0, termios));

        // Only once the far end has been closed do reads tell whether a client has it open.
        new SafeFileHandle(open(name, ReadWrite | NotControlling | CloseOnExec), ownsHandle: true).Dispose();
    }

    /// <summary>False in a shell's background job, which would be suspended if it read the terminal.</summary>
    public static bool OwnsKeyboard => OperatingSystem.IsWindows() || tcgetpgrp(0) == getpgrp();

    public string Name { get; }

    public int Read(Span<byte> bytes)
    {
        nint count = read(_master, ref MemoryMarshal.GetReference(bytes), (nuint)bytes.Length);
        _hasClient = count > 0 || Marshal.GetLastPInvokeError() == WouldBlock;
        return (int)Math.Max(count, 0);
    }

    public int Write(ReadOnlySpan<byte> bytes) => _hasClient
        ? (int)Math.Max(write(_master, ref MemoryMarshal.GetReference(bytes), (nuint)bytes.Length), 0)
        : bytes.Length;

    public void Dispose() => _master.Dispose();

    private void Check(int result)
    {
        if (result != 0)
        {
            string cause = Marshal.GetLastPInvokeErrorMessage();
            _master.Dispose();
            throw new IOException($"Cannot open a pseudo-terminal: {cause}. Use --listen 127.0.0.1:PORT instead.");
        }
    }

    [DllImport("libc", SetLastError = true)]
    private static extern int posix_openpt(int flags);

    [DllImport("libc", SetLastError = true)]
    private static extern int open(byte[] path, int flags);

    [DllImport("libc", SetLastError = true)]
    private static extern int grantpt(SafeFileHandle file);

    [DllImport("libc", SetLastError = true)]
    private static extern int unlockpt(SafeFileHandle file);

    [DllImport("libc", SetLastError = true)]
    private static extern int ptsname_r(SafeFileHandle file, [Out] byte[] name, nuint length);

    [DllImport("libc", SetLastError = true)]
    private static extern int tcgetattr(SafeFileHandle file, [Out] byte[] termios);

    [DllImport("libc")]
    private static extern int tcgetpgrp(int descriptor);

    [DllImport("libc")]
    private static extern int getpgrp();

    [DllImport("libc")]
    private static extern void cfmakeraw([In, Out] byte[] termios);

    [DllImport("libc", SetLastError = true)]
    private static extern int tcsetattr(SafeFileHandle file, int when, byte[] termios);

    [DllImport("libc", SetLastError = true)]
    private static extern nint read(SafeFileHandle file, ref byte bytes, nuint count);

    [DllImport("libc", SetLastError = true)]
    private static extern nint write(SafeFileHandle file, ref byte bytes, nuint count);
}
