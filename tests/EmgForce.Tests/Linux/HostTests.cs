using System.IO.Pipes;
using EmgForce.Boards;
using EmgForce.Cli;
using EmgForce.Cli.Commands;
using EmgForce.Client;
using EmgForce.Control;
using EmgForce.Control.Safety;
using EmgForce.Devices.Imu;
using EmgForce.Linux;
using EmgForce.Recordings;
using EmgForce.Simulation.Actuators;
using EmgForce.Simulation.Board;
using EmgForce.Simulation.Wearer;
using EmgForce.Tests.Boards;
using EmgForce.Tests.Support;
using EmgForce.Training;

namespace EmgForce.Tests.Linux;

[TestClass]
public sealed class HostTests
{
    private const string DirectServo =
        "linux.pwms=[{'pin':13,'chip':0,'channel':1}]; limb={'kind':'servo','grip':'flexion','dofs':"
        + "[{'name':'flexion','mode':'velocity','travel_ms':4000,'joints':[{'pin':13,'min':1000,'neutral':1500,'max':2000}]}]}";

    private static readonly Lazy<TrainedModel> Model = new(() => Trainer.Train(
        [SyntheticRecording.Make(CueScript.Singles(1), 1, rateHz: 250)],
        new TrainingOptions { Kind = "ridge" }, Samples.Ignore).Model);

    [TestMethod]
    [DataRow("limb.dofs.0.travel_ms=4000", false)]
    [DataRow("limb.dofs.0.travel_ms=4000", true)]
    [DataRow(DirectServo, false)]
    public void TheWearerDrivesTheLimbAndItIsHeldHoweverTheHostEnds(string changes, bool spiFails)
    {
        using var scratch = new Scratch();
        using var ending = new CancellationTokenSource();
        BoardDescription board = Edited.Board("raspberry-pi", changes);
        new SimulatedBoard(board.Setup, storage: new SimulatedStorage(scratch.Folder)).Install(Model.Value.Bytes);
        var kernel = new SimulatedKernel(board.Setup) { PwmPins = [12, 13] };
        Device device = Firmware.Boot(board.Setup, new LinuxHardware(board, kernel, new FolderStorage(scratch.Folder)));
        SimulatedJoint wrist = kernel.Limb.Joints[0];
        double? lastGoal = null;
        void Script()
        {
            Assert.IsLessThan(10_000_000, kernel.NowUs(), $"{device.Status.State}, faults {device.Status.Faults:X}");
            kernel.Wearer.Intent = device.Status.State == DeviceState.Active ? new Intent(0.8, 0, 0) : default;
            if (wrist.Goal > 1600)
            {
                lastGoal = wrist.Goal;
                kernel.SpiFails = spiFails;
                if (!spiFails)
                {
                    ending.Cancel();
                }
            }
        }

        if (spiFails)
        {
            Assert.ThrowsExactly<IOException>(() => HostLoop.Run(device, kernel, Script, ending.Token));
        }
        else
        {
            HostLoop.Run(device, kernel, Script, ending.Token);
        }

        Assert.IsTrue(wrist.IsDriven);
        Assert.AreEqual(lastGoal.Value, wrist.Goal.Value, 10);
        Assert.AreEqual(0, wrist.Speed, 1);
        Assert.AreEqual(ImuState.Running, device.Imu.State);
        Assert.AreEqual(0, device.Status.LostFrames + device.Status.MisframedFrames);
        Assert.IsEmpty(kernel.FrontEnd.Violations.Concat(kernel.Imu.Violations));
        Assert.IsEmpty(kernel.Limb.Violations);
    }

    [TestMethod]
    public async Task AModelDeployedOverTcpIsThereAtTheNextStart()
    {
        using var scratch = new Scratch();
        using var ending = new CancellationTokenSource();
        using var port = new LoopbackPort();
        using StringWriter output = new(), error = new();
        BoardDescription board = BoardCatalog.Load("raspberry-pi");
        TrainedModel model = Model.Value;
        var storage = new FolderStorage(scratch["new"]);
        var kernel = new SimulatedKernel(board.Setup) { AfterNap = () => Thread.Sleep(1) };
        Task host = Task.Factory.StartNew(
            () => HostCommand.Run(board, kernel, storage, port, new Terminal(output, error), ending.Token),
            TaskCreationOptions.LongRunning);
        try
        {
            using BoardClient client = BoardClient.Open(port.Name);
            while (kernel.NowUs() < 1_000_000 && !host.IsCompleted)
            {
                await Task.Delay(20);
            }

            client.Stop();
            client.Deploy(model, force: true);
        }
        finally
        {
            await ending.CancelAsync();
            await host;
        }

        Device next = Firmware.Boot(board.Setup, new LinuxHardware(board, new SimulatedKernel(board.Setup), storage));
        CollectionAssert.AreEqual(model.Model.Description, next.Running.Description);
        Assert.AreEqual(port.Name, output.ToString().Trim());
        Assert.Contains("raspberry-pi: self-test", error.ToString());
    }

    [TestMethod]
    public void ADeviceThatWillNotOpenIsNamed()
    {
        static string Refusal(BoardDescription board, SimulatedKernel kernel) => Assert.ThrowsExactly<InputException>(
            () => Firmware.Boot(board.Setup, new LinuxHardware(board, kernel, new SimulatedStorage()))).Message;

        BoardDescription pi = BoardCatalog.Load("raspberry-pi");
        Assert.StartsWith(
            "GPIO 8 (ADS1299 CS) cannot be opened: Device or resource busy.", Refusal(pi, new(pi.Setup) { BusyPin = 8 }));
        Assert.StartsWith("/dev/spidev0.0 cannot be opened", Refusal(pi, new(pi.Setup) { SpiFails = true }));
        Assert.StartsWith(
            "/dev/ttyUSB9 cannot", Refusal(Edited.Board("raspberry-pi", "linux.uarts.0.device='/dev/ttyUSB9'"), new(pi.Setup)));
    }

    [TestMethod]
    public void AChipThatDoesNotAnswerIsAFailedTransfer()
    {
        BoardDescription pi = BoardCatalog.Load("raspberry-pi");
        var kernel = new SimulatedKernel(pi.Setup);
        var chip = new LinuxHardware(pi, kernel, new SimulatedStorage()).OpenI2c(pi.Setup.Limb.I2c, pi.Setup.Limb.I2cAddress);

        Assert.IsTrue(chip.Transfer([0], 1, new byte[1], 1));
        kernel.Limb.Silent = true;
        Assert.IsFalse(chip.Transfer([0], 1, new byte[1], 1));
    }

    [TestMethod]
    public void ASerialLineCarriesBytesAndOutlivesItsPort()
    {
        using var sender = new AnonymousPipeServerStream(PipeDirection.Out);
        using var receiver = new AnonymousPipeClientStream(PipeDirection.In, sender.ClientSafePipeHandle);
        StreamLine near = new(sender), far = new(receiver);
        byte[] received = new byte[4];
        int count = 0;

        near.Write([9, 1, 2, 3, 9], 1, 3);
        Assert.IsTrue(SpinWait.SpinUntil(() => (count += far.Read(received, 1 + count, 3 - count)) == 3, 20_000));
        Assert.AreEqual("00010203", Convert.ToHexString(received));

        sender.Dispose();
        for (int write = 0; write < 1000; write++)
        {
            near.Write(received, 0, 4);
        }

        Assert.AreEqual(0, far.Read(received, 0, 4));
    }

    // Each is refused before any device is opened.
    [TestMethod]
    public void TheCommandWantsALinuxBoardOnABattery()
    {
        Outcome.OfEmgforce("host", "--board", "devkit-servo", "--on-battery").FailedSaying("esp32 board", "raspberry-pi");
        Outcome.OfEmgforce("host", "--board", "raspberry-pi").FailedSaying("mains", "--on-battery");
    }
}
