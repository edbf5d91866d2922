using System.Net;
using System.Net.Sockets;
using EmgForce.Tests.Control.Linking;
using EmgForce.Tests.Link;

namespace EmgForce.Tests.Bench.Client;

/// <summary>Offers a rig to one client on a loopback port of its own, at up to five times real time.</summary>
internal sealed class RigServer : IDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly CancellationTokenSource _stop = new();
    private readonly Task _serving;

    /// <param name="reframe">Turns each message from the board into the bytes that the client gets.</param>
    public RigServer(LinkRig rig, Func<Message, byte[]> reframe = null)
    {
        reframe ??= message => Frames.Of(message.Type, message.Sequence, message.Payload);
        _listener.Start();
        Number = ((IPEndPoint)_listener.LocalEndpoint).Port;
        _serving = Task.Factory.StartNew(() => Serve(rig, reframe), TaskCreationOptions.LongRunning);
    }

    public int Number { get; }

    public string Port => $"tcp://127.0.0.1:{Number}";

    public void Dispose()
    {
        _stop.Cancel();
        _serving.GetAwaiter().GetResult();
        _listener.Dispose();
    }

    private void Serve(LinkRig rig, Func<Message, byte[]> reframe)
    {
        SpinWait.SpinUntil(() => _stop.IsCancellationRequested || _listener.Pending());
        using Socket client = _stop.IsCancellationRequested ? null : _listener.AcceptSocket();
        client?.NoDelay = true;
        byte[] buffer = new byte[256];
        while (!_stop.IsCancellationRequested)
        {
            rig.Heard.Clear();
            rig.Send(buffer[..(client.Available > 0 ? client.Receive(buffer, SocketFlags.None, out _) : 0)]);
            rig.Run(0.005);
            rig.Heard.ForEach(message => client.Send(reframe(message), SocketFlags.None, out _));
            Thread.Sleep(1);
        }
    }
}
