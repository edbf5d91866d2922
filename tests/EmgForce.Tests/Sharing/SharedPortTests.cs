using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Runtime.Versioning;
using EmgForce.Boards;
using EmgForce.Boards.Sharing;
using EmgForce.Client;
using EmgForce.Link;
using EmgForce.Simulation.Board;
using EmgForce.Tests.Cli.Device;
using EmgForce.Tests.Link;
using EmgForce.Tests.Support;

namespace EmgForce.Tests.Sharing;

[TestClass]
[OSCondition(OperatingSystems.Linux)]
[SupportedOSPlatform("linux")]
public sealed class SharedPortTests
{
    [TestMethod]
    [DataRow(true)]
    [DataRow(false)]
    public void AStopWorksAtOnceWhileAMonitorRunsAndTheMonitorGoesOn(bool overTcp)
    {
        using var desk = new Desk(speed: 1, port: overTcp ? new LoopbackPort() : null);
        using Process monitor = desk.Start("monitor", "--json");
        try
        {
            Assert.Contains("\"stopped\":false", monitor.StandardOutput.ReadLine());
            desk.Device("stop").Succeeded();
            Assert.IsTrue(desk.Server.Invoke(board => board.Device.Status.Stopped));
            for (int stopped = 0; stopped < 20;)
            {
                stopped += monitor.StandardOutput.ReadLine().Contains("\"stopped\":true") ? 1 : 0;
            }
        }
        finally
        {
            monitor.Kill();
        }
    }

    [TestMethod]
    public void EveryNameOfAPortReachesItsHolderAndAGuestTakesOverWithItsStream()
    {
        using var desk = new Desk(speed: 1);
        string alias = File.CreateSymbolicLink(desk.Files["by-id"], desk.Server.Port).FullName;
        string socket = SharedPort.SocketPath(alias);
        Assert.AreEqual((UnixFileMode)0b111_000_000, File.GetUnixFileMode(Path.GetDirectoryName(socket)));

        // As a killed holder leaves them.
        File.Delete(socket);
        File.WriteAllText(socket, "");
        File.WriteAllText(socket + ".lock", "");
        BoardClient holder = BoardClient.Open(desk.Server.Port);
        using (BoardClient guest = BoardClient.Open(alias), other = BoardClient.Open(alias))
        {
            guest.Subscribe(samples: true);
            holder.Dispose();
            int sample = desk.Server.Invoke(board => board.Device.Status.LastSample);
            while (((SampleBlock)guest.Next(Desk.Patience)).FirstSample < sample + 250)
            {
                Assert.AreEqual("devkit-servo", other.Info().Name);
            }
        }

        Assert.IsFalse(Path.Exists(socket) || Path.Exists(socket + ".lock"));
    }

    [TestMethod]
    public void APulledCableFailsTheHolderAndItsGuest()
    {
        var server = new BoardServer(new SimulatedBoard(BoardCatalog.Load("devkit-servo").Setup), new PseudoTerminal());
        using BoardClient holder = BoardClient.Open(server.Port), guest = BoardClient.Open(server.Port);
        server.Dispose();
        Assert.Contains(server.Port, Assert.ThrowsExactly<InputException>(() => guest.Info()).Message);
        Assert.Contains(server.Port, Assert.ThrowsExactly<InputException>(() => holder.Info()).Message);
    }

    [TestMethod]
    [DataRow(10, true)]
    [DataRow(4000, false)]
    public void AStopIsDroppedIfItWaitedWhileTheHolderWasSuspended(int pauseMs, bool delivered)
    {
        long nowMs = 0;
        var multiplexer = new Multiplexer(() => nowMs, seed: 1);
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        using var clients = new SocketClients(listener.Server, multiplexer, () => nowMs);
        using var sender = new TcpClient();
        sender.Connect((IPEndPoint)listener.LocalEndpoint);
        Desk.Await(listener.Pending);
        clients.Read();
        sender.GetStream().Write(Frames.Of((int)MessageType.Stop, 1, []));
        Desk.Await(() => clients.Sockets[1].Available > 0);
        nowMs += pauseMs;
        clients.Read();
        clients.Read();
        Assert.AreEqual(delivered, multiplexer.ToBoard().Length > 0);
    }
}
