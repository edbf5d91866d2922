using System.IO.Ports;
using System.Net;
using System.Net.Sockets;
using EmgForce.Link;

namespace EmgForce.Client;

/// <summary>Opens serial devices and loopback sockets, and says plainly why one cannot be opened.</summary>
internal static class Ports
{
    private const string TcpPrefix = "tcp://";
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(4);

    /// <summary>
    /// Opens a port at 8N1. DTR and RTS are left alone: setting them resets many boards, and fails on a pseudo-terminal.
    /// </summary>
    public static SerialPort OpenSerial(string port, int baud, string device = "board")
    {
        SerialPort? serial = null;
        try
        {
            serial = new SerialPort(port, baud) { ReadBufferSize = 1 << 16 };
            serial.Open();
            return serial;
        }
        catch (Exception problem) when (problem is IOException or UnauthorizedAccessException or ArgumentException)
        {
            serial?.Dispose();
            throw new InputException(Explain(port, baud, device, problem), problem);
        }
    }

    public static bool IsTcp(string port) => port.StartsWith(TcpPrefix, StringComparison.OrdinalIgnoreCase);

    /// <summary>Fails as opening the port would, without a word to the board.</summary>
    public static void Check(string port, int baud)
    {
        if (IsTcp(port))
        {
            LoopbackAddress(port);
        }
        else
        {
            OpenSerial(port, baud).Dispose();
        }
    }

    internal static BoardClient Connect(string port, int? baud, MessageType greeting)
    {
        if (IPEndPoint.TryParse(port, out IPEndPoint? address) && address.Port > 0)
        {
            throw new InputException($"{port} is no serial device. Write it as {TcpPrefix}{port}.");
        }

        var client = new BoardClient(IsTcp(port) ? OpenLoopback(port) : SharedPort.Open(port, baud), port);
        try
        {
            bool answered = client.Answers(greeting, IsTcp(port) || baud is not null ? Patience : PortHolder.BaudSearch);
            return answered ? client : throw new InputException(LinkMessages.NoAnswer(port));
        }
        catch
        {
            client.Dispose();
            throw;
        }
    }

    /// <summary>The address in <c>tcp://HOST:PORT</c>, which must be this computer's own. No name is looked up.</summary>
    internal static IPEndPoint LoopbackAddress(string port) =>
        IPEndPoint.TryParse(port[TcpPrefix.Length..].TrimEnd('/').Replace("localhost:", "127.0.0.1:"), out IPEndPoint? address)
            && IPAddress.IsLoopback(address.Address) && address.Port > 0
            ? address
            : throw new InputException($"{port} is not a port on this computer. Write it as tcp://127.0.0.1:PORT.");

    internal static string Explain(string port, int baud, string device, Exception problem)
    {
        // Outside Windows every failure to open is "access denied", and the errno within tells which.
        const int NoPermission = 13, Locked = 11, Busy = 16, LockedOnMacOs = 35;
        bool exists = OperatingSystem.IsWindows() ? SerialPort.GetPortNames().Contains(port, StringComparer.OrdinalIgnoreCase)
            : Path.Exists(port);
        return problem switch
        {
            _ when !exists => $"There is no port {port}. Plug the {device} in, and name its serial device.",
            ArgumentOutOfRangeException => $"{port} cannot run at {baud} baud. Give the rate in the board's description.",
            { InnerException.HResult: NoPermission } =>
                $"You have no permission to open {port}. Join the group that owns it (usually dialout), and log in again.",
            UnauthorizedAccessException when OperatingSystem.IsWindows()
                || problem.InnerException?.HResult is Locked or Busy or LockedOnMacOs =>
                $"{port} is busy. Close the other program that is using it: only one user's emgforce commands can share a port.",
            _ => $"{port} cannot be opened as a serial port. Name the {device}'s serial device.",
        };
    }

    private static NetworkStream OpenLoopback(string port)
    {
        IPEndPoint address = LoopbackAddress(port);
        var socket = new Socket(address.AddressFamily, SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        try
        {
            socket.Connect(address);
            return new NetworkStream(socket, ownsSocket: true);
        }
        catch (SocketException problem)
        {
            socket.Dispose();
            throw new InputException(
                $"Nothing is listening on {port}. Start 'emgforce simulate --listen {address}' first.", problem);
        }
    }
}
