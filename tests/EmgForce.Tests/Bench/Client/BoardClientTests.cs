using System.Net;
using System.Net.Sockets;
using EmgForce.Boards;
using EmgForce.Client;
using EmgForce.Control;
using EmgForce.Devices.Ads1299;
using EmgForce.Link;
using EmgForce.Recordings;
using EmgForce.Simulation.Board;
using EmgForce.Tests.Control.Linking;
using EmgForce.Tests.Link;
using EmgForce.Tests.Safety;
using EmgForce.Tests.Support;
using EmgForce.Training;
using Microsoft.Extensions.Time.Testing;

namespace EmgForce.Tests.Bench.Client;

[TestClass]
public sealed class BoardClientTests
{
    private static readonly TimeSpan Long = TimeSpan.FromSeconds(20);

    [TestMethod]
    public void FilesGoThereAndBackThoughRepliesAreLostAndHaveGrown()
    {
        var random = new Random(2);
        using var server = new RigServer(LinkRig.Stopped(), message =>
        {
            byte[] frame = Frames.Of(message.Type, message.Sequence, [.. message.Payload, 1, 2, 3]);
            return random.Next(8) == 0 ? random.Damaged(frame) : frame;
        });
        using BoardClient client = BoardClient.Open(server.Port);
        TrainedModel first = LinkModels.Make("first"), second = LinkModels.Make("second", amplifier: ChipKind.Unknown);
        Assert.IsNull(client.ReadModel());
        client.Deploy(LinkModels.Make());
        Fails("--force", () => client.Deploy(second));
        Assert.AreEqual(1, client.Deploy(first).LimbDofs.Single());
        client.Deploy(second, force: true, new Dictionary<string, string> { ["grasp"] = "thumb" });
        Assert.AreEqual(2, client.Info().ActiveModel.LimbDofs.Single());
        client.Rollback();
        CollectionAssert.AreEqual(first.Bytes, client.ReadModel().Bytes);
        BoardSetup next = BoardCatalog.Load("devkit-servo").Setup;
        next.Name = "next";
        client.WriteBoard(next);
        Assert.AreEqual(("next", "rig"), (client.ReadBoard().Name, client.Info().Name));

        client.Arm();
        Assert.AreEqual("first", client.ReadDescription().Kind);
        Fails("only while stopped", client.Rollback);
        Assert.IsGreaterThan(0, client.DamagedMessages);
    }

    [TestMethod]
    public void ThreadsShareAClientAndAPulledCableComesAfterWhatHadArrived()
    {
        var server = new RigServer(LinkRig.Stopped());
        using BoardClient client = BoardClient.Open(server.Port);
        client.Subscribe(samples: true);
        client.Bench(InputMode.Shorted);
        Parallel.For(0, 12, new ParallelOptions { MaxDegreeOfParallelism = 3 }, turn =>
            ((Action[])[client.Stop, () => Assert.AreEqual("rig", client.Info().Name), () => client.Log()])[turn % 3]());
        var block = (SampleBlock)client.Next(Long);
        Assert.IsLessThan(20, block.Counts[0].Max(Math.Abs));

        server.Dispose();
        Fails("was lost", () =>
        {
            while (client.Next(Long) is SampleBlock next)
            {
                Assert.AreEqual(0, next.Missing);
            }
        });
        Fails("was lost", client.Stop);
    }

    [TestMethod]
    public void AnArmThatIsStillBeingRetriedCannotUndoAStop()
    {
        LinkRig rig = LinkRig.Stopped();
        using var armHeard = new ManualResetEventSlim();
        using var stopped = new ManualResetEventSlim();
        using (var server = new RigServer(rig, message =>
        {
            bool withheld = message.Type == ((int)MessageType.Arm | Protocol.ReplyBit) && !stopped.IsSet;
            if (withheld)
            {
                armHeard.Set();
            }

            return withheld ? [] : Frames.Of(message.Type, message.Sequence, message.Payload);
        }))
        {
            // A new client has no token yet, so its first arm is refused and must be made anew.
            using var socket = new TcpClient();
            socket.Connect(IPAddress.Loopback, server.Number);
            using var client = new BoardClient(socket.GetStream(), "rig", Long);
            Task arming = Task.Factory.StartNew(client.Arm, TaskCreationOptions.LongRunning);
            Assert.IsTrue(armHeard.Wait(Long));
            client.Stop();
            stopped.Set();
            Fails("stopped in the meantime", arming.GetAwaiter().GetResult);
        }

        Assert.IsTrue(rig.Device.Status.Stopped);
    }

    [TestMethod]
    public void AStopThatAFloodDrownsIsRepeatedInABurstThatGetsThrough()
    {
        using var silent = new TcpListener(IPAddress.Loopback, 0);
        silent.Start();
        using var socket = new TcpClient();
        socket.Connect((IPEndPoint)silent.LocalEndpoint);
        using TcpClient far = silent.AcceptTcpClient();
        byte[] first = new byte[Protocol.OverheadBytes], repeat = new byte[256 * first.Length];
        Task stopping;
        using (var client = new BoardClient(socket.GetStream(), "flooded", Long))
        {
            stopping = Task.Factory.StartNew(client.Stop, TaskCreationOptions.LongRunning);
            far.ReceiveTimeout = (int)Long.TotalMilliseconds;
            far.GetStream().ReadExactly(first);
            far.GetStream().ReadExactly(repeat);
        }

        Fails("closed", stopping.GetAwaiter().GetResult);
        SimulatedBoard board = WornBoard.Armed("devkit-servo");
        board.Inject("link-flood");
        board.Run(0.5);
        board.Link.Send(first);
        board.Run(0.3);
        Assert.IsTrue(board.IsArmed());
        board.Link.Send(repeat);
        Assert.IsTrue(board.RunUntil(() => board.Device.Status.Stopped, 0.6));
    }

    [TestMethod]
    public void ANewerBoardAndASilentOneAreExplained()
    {
        using var newer = new RigServer(new LinkRig(), message => Frames.Of(message.Type, message.Sequence, [], version: 2));
        Fails("Update emgforce", () => BoardClient.Open(newer.Port));

        using var silent = new RigServer(new LinkRig(), _ => []);
        using var socket = new TcpClient();
        socket.Connect(IPAddress.Loopback, silent.Number);
        var time = new FakeTimeProvider();
        using var client = new BoardClient(socket.GetStream(), "silent", TimeSpan.FromMinutes(10), time);
        Task waiting = Task.Factory.StartNew(
            () =>
            {
                Fails("No answer", client.Stop);
                Assert.IsNull(client.Next(TimeSpan.FromMinutes(10)));
            },
            TaskCreationOptions.LongRunning);
        for (int minutes = 0; minutes < 2000 && !waiting.Wait(10); minutes++)
        {
            time.Advance(TimeSpan.FromMinutes(1));
        }

        Assert.IsTrue(waiting.IsCompletedSuccessfully);
    }

    [TestMethod]
    public void APortThatCannotBeUsedIsExplained()
    {
        using var scratch = new Scratch();
        Fails("There is no port", () => BoardClient.Open(scratch["ttyUSB9"]));

        // Bound but not listening, so that the number stays this test's own.
        using var unheard = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        unheard.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        Fails("Nothing is listening", () => BoardClient.Open($"tcp://{unheard.LocalEndPoint}"));
        Fails("Write it as tcp://", () => BoardClient.Open($"{unheard.LocalEndPoint}"));

        // Only parsed: nothing is contacted.
        foreach (string port in (string[])["tcp://192.0.2.1:5000", "tcp://board.invalid:5000", "tcp://127.0.0.1", "tcp://"])
        {
            Fails("not a port on this computer", () => Ports.LoopbackAddress(port));
        }

        File.WriteAllText(scratch["plain"], "");
        Fails(OperatingSystem.IsWindows() ? "no port" : "as a serial port", () => BoardClient.Open(scratch["plain"]));
    }

    [TestMethod]
    [OSCondition(OperatingSystems.Linux)]
    public void LosingASerialPortHangsNothing()
    {
        var server = new BoardServer(new SimulatedBoard(BoardCatalog.Load("devkit-servo").Setup), new PseudoTerminal());
        using BoardClient client = BoardClient.Open(server.Port);
        client.Subscribe(samples: true);
        Assert.IsInstanceOfType<SampleBlock>(client.Next(Long));
        server.Dispose();
        Fails(server.Port, () => client.Info());
    }

    [TestMethod]
    [OSCondition(OperatingSystems.Linux)]
    [System.Runtime.Versioning.SupportedOSPlatform("linux")]
    public void ABusyPortAndAForbiddenOneAreToldApart()
    {
        using PseudoTerminal busy = new(), forbidden = new();
        using var holder = Ports.OpenSerial(busy.Name, 115_200);
        Assert.Contains("is busy", ErrorOf(busy.Name));
        File.SetUnixFileMode(forbidden.Name, UnixFileMode.None);
        Assert.Contains("no permission", ErrorOf(forbidden.Name));

        // With its capabilities, root could open either, so the tool runs as a process without them.
        static string ErrorOf(string port)
        {
            string[] launcher = Environment.IsPrivilegedProcess ? ["setpriv", "--bounding-set=-all", "--inh-caps=-all"] : [];
            string[] words =
                [.. launcher, "dotnet", Path.Combine(AppContext.BaseDirectory, "emgforce.dll"), "device", "stop", "--port", port];
            using var tool = System.Diagnostics.Process.Start(
                new System.Diagnostics.ProcessStartInfo(words[0], words[1..]) { RedirectStandardError = true });
            return tool.StandardError.ReadToEnd();
        }
    }

    [TestMethod]
    public void TheDocumentedPythonClientReadsTheRightSamples()
    {
        string page = File.ReadAllText(Path.Combine(Needs.RepositoryRoot, "docs/reference/protocol.md"));
        using var server = new RigServer(LinkRig.Stopped(LinkModels.Board(channels: 11)));
        string[] lines = Python.Run(page.Split("```python")[1].Split("```")[0], $"{server.Number}").TrimEnd().Split('\n');
        Assert.AreEqual(("rig", 13), (lines[0], lines.Length));
        foreach (int[] row in lines.Skip(1).Select(line => line.Split(' ').Select(int.Parse).ToArray()))
        {
            CollectionAssert.AreEqual(
                Enumerable.Range(0, 11).Select(channel => LinkHardware.CountAt(row[0], channel)).ToArray(), row[1..]);
        }
    }

    private static void Fails(string words, Action action) =>
        Assert.Contains(words, Assert.ThrowsExactly<InputException>(action).Message);
}
