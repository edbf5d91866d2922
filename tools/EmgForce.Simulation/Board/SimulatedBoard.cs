using System.Numerics;
using EmgForce.Binary;
using EmgForce.Control;
using EmgForce.Control.Storage;
using EmgForce.Models;
using EmgForce.Simulation.Acceleration;
using EmgForce.Simulation.Actuators;
using EmgForce.Simulation.Chips;
using EmgForce.Simulation.Imu;
using EmgForce.Simulation.Metering;
using EmgForce.Simulation.Wearer;

namespace EmgForce.Simulation.Board;

/// <summary>A whole board in virtual time, running the real firmware against simulated parts. For one thread at a time.</summary>
internal sealed partial class SimulatedBoard
{
    /// <summary>What a pass of the loop costs an ideal processor, whatever it does.</summary>
    private const int StepUs = 20;

    /// <summary>Long enough for the buses to fall quiet. A real boot takes longer, which a loop overrun stands for.</summary>
    private const int ResetUs = 10_000;

    /// <summary>How far an idle loop jumps at most: the link's timers are its own, so it is polled when in use.</summary>
    private const int IdleUs = 5000, LinkIdleUs = 250;

    /// <summary>The datasheet's typical noise at gain 24 and 250 SPS. It grows with the root of the rate.</summary>
    private const double ChipNoiseVoltsRms = 0.14e-6;

    private readonly VirtualClock _clock = new();
    private readonly FaultSchedule _faults = new();
    private readonly FrontEndWiring _wiring;
    private readonly RecalibrationFollower? _follower;
    private (int Silent, int Hot) _limbFaults;

    /// <param name="setup">How it is wired.</param>
    /// <param name="person">By default the synthetic wearer, at rest.</param>
    /// <param name="storage">By default empty, and in memory.</param>
    /// <param name="seed">For the default wearer, the chips' noise and the link's faults.</param>
    /// <param name="costs">Only inside a <see cref="MeteredContext"/>. Without them the processor is ideal.</param>
    /// <param name="clockError">Of the converters' oscillator: 0.01 runs 1 % fast.</param>
    public SimulatedBoard(
        BoardSetup setup, IPerson? person = null, SimulatedStorage? storage = null, int seed = 1, ProcessorCosts? costs = null,
        double clockError = 0)
    {
        if (costs != null && !MeteredContext.IsCurrent)
        {
            throw new InvalidOperationException("Instructions can be charged only inside a MeteredContext.");
        }

        FrontEndSetup frontEnd = setup.FrontEnd;
        Setup = setup;
        Uptime = new UptimeClock(_clock);
        Person = person ?? new LiveWearer(seed, new WearerSettings { Channels = frontEnd.Channels, MainsHz = frontEnd.MainsHz });
        Storage = storage ?? new SimulatedStorage();
        int chips = frontEnd.DaisyChained ? 2 : frontEnd.SelectPins.Length;
        double noiseVoltsRms = ChipNoiseVoltsRms * Math.Sqrt(frontEnd.RateHz / 250.0);
        IElectrodes electrodes = new FaultyElectrodes(Person, _faults, frontEnd, seed);
        int[]? pairs = frontEnd.PairInputs;
        FrontEnd = new SimulatedFrontEnd(
            _clock, pairs is null ? electrodes : new ReferentialElectrodes(electrodes, pairs, frontEnd.MainsHz),
            pairs is null ? Math.Max(frontEnd.Channels, 8 * chips - 7) : ReferentialElectrodes.Inputs,
            new ChipOptions { NoiseVoltsRms = noiseVoltsRms, NoiseSeed = seed, ClockError = clockError, Referential = pairs is not null },
            frontEnd.DaisyChained);
        _wiring = new FrontEndWiring(FrontEnd, _faults, pairs);
        Imu = SimulatedImu.Create(setup.Imu, _clock, Person);
        Limb = SimulatedLimb.Create(setup.Limb, _clock);
        Panel = new SimulatedPanel(setup.Panel, _clock, _faults);
        Limb.Enabled = Panel.ActuatorsEnabled;
        Link = new LinkCable(_clock, Math.Max(setup.Link.Baud, 1), _faults, seed, Person as LiveWearer);
        _follower = Person is LiveWearer wearer ? new RecalibrationFollower(wearer, setup.Limb) : null;
        Processor = costs == null ? null : new Processor(_clock, costs);
        if (setup.Profile == RuntimeProfile.Accelerated)
        {
            _clock.OtherCore = Accelerator = new SimulatedAccelerator(_clock, FrontEnd, _wiring, Link.Uart, Panel.Enable);
        }

        Device = Boot();
    }

    public BoardSetup Setup { get; }

    public IPerson Person { get; }

    /// <summary>The person, on a board that the synthetic wearer wears.</summary>
    public LiveWearer Wearer => Person as LiveWearer ?? throw new InvalidOperationException("This board replays a recording.");

    public SimulatedStorage Storage { get; }

    public SimulatedFrontEnd FrontEnd { get; }

    public SimulatedImu Imu { get; }

    public SimulatedLimb Limb { get; }

    public SimulatedPanel Panel { get; }

    public LinkCable Link { get; }

    /// <summary>The running firmware. Each boot makes a new one.</summary>
    public Device Device { get; private set; }

    public long NowUs => _clock.NowUs();

    /// <summary>Called whenever time has passed, and so after every step of the firmware.</summary>
    public Action? Observer { get; set; }

    /// <summary>Stands between the firmware and this board from the next boot on.</summary>
    internal Devices.Buses.IHardware? Tap { get; set; }

    internal UptimeClock Uptime { get; }

    internal Processor? Processor { get; }

    /// <summary>An accelerated board has one. The firmware finds it unless there is a <see cref="Tap"/>, which may pass it on.</summary>
    internal SimulatedAccelerator? Accelerator { get; }

    /// <summary>Stores a model as a deploy does, and reboots.</summary>
    /// <param name="model">A model file.</param>
    /// <param name="limbDofs">For each of its outputs, the limb's DoF, or -1. By default they match in order.</param>
    /// <exception cref="BadDataException">It does not fit this board.</exception>
    public void Install(byte[] model, int[]? limbDofs = null)
    {
        Model read = ModelFile.Read(model);
        var needs = ModelNeeds.Of(read, limbDofs ?? DofsInOrder(read, Setup));
        var store = new ModelStore(Device, Storage, Checksum);
        store.Boot();
        store.Commit(store.Write(model, needs), needs);
        Reboot();
    }

    /// <summary>Schedules a fault, whose start counts from now.</summary>
    /// <exception cref="FormatException">The board has no part that could fail that way.</exception>
    public void Inject(InjectedFault fault)
    {
        fault.RequirePartOf(Setup);
        if (fault.IsOfMuscles && Person is not LiveWearer)
        {
            throw new FormatException($"The fault {fault.Name} needs the synthetic wearer, and this board replays a recording.");
        }

        fault.Parts().ToList().ForEach(part => _faults.Add(part, NowUs));
        ApplyFaults();
    }

    /// <summary>Takes <c>NAME[:ARG][@START_S[+SECONDS]]</c>.</summary>
    public void Inject(string fault) => Inject(InjectedFault.Parse(fault));

    /// <summary>Ends every fault, and cancels those to come.</summary>
    public void ClearFaults()
    {
        _faults.Clear();
        ApplyFaults();
    }

    /// <summary>Resets the processor, whose pins float meanwhile. The other chips keep their power and their settings.</summary>
    public void Reboot()
    {
        Reset();
        Device = Boot();
    }

    /// <summary>Does what the firmware's entry point does after an exception. False if the power failed meanwhile.</summary>
    public bool Crash()
    {
        try
        {
            Device.LatchCrash();
            Firmware.Halt(Device, new SpinningClock(this));
            Reboot();
            return true;
        }
        catch (PowerCutException)
        {
            CyclePower();
            return false;
        }
    }

    /// <summary>A reset that leaves every pin free, for firmware that the caller runs and passes the time for.</summary>
    internal void Reset()
    {
        _pins.Clear();
        Accelerator?.Reset();
        Panel.ReleasePins();
        Limb.ResetProcessor();
        Pass(NowUs);
        Pass(NowUs + ResetUs);
    }

    public void Run(double seconds) => RunUntil(NowUs + (long)Math.Round(seconds * 1e6));

    /// <summary>Runs until a condition holds, which is checked each millisecond. False if the time runs out first.</summary>
    public bool RunUntil(Func<bool> condition, double mostSeconds)
    {
        for (long endUs = NowUs + (long)(mostSeconds * 1e6); !condition(); RunUntil(NowUs + 1000))
        {
            if (NowUs >= endUs)
            {
                return false;
            }
        }

        return true;
    }

    public void RunUntil(long endUs)
    {
        while (NowUs < endUs)
        {
            bool hung = _faults.Has(FaultKind.LoopOverrun);
            bool busy = !hung && StepFirmware();
            _follower?.Watch(Device.Status);
            if (!hung && Processor is { Costs.IsTimeless: false })
            {
                // The step has paid for itself, and an idle loop spins as it does on a board.
                Pass(NowUs);
            }
            else
            {
                Pass(busy ? NowUs + StepUs : Math.Max(NowUs + StepUs, Math.Min(endUs, NextEventUs(hung))));
            }
        }
    }

    internal static int[] DofsInOrder(Model model, BoardSetup setup) =>
        [.. model.Shaping.Select((_, output) => output < setup.Limb.Dofs.Length ? output : -1)];

    private Device Boot()
    {
        Processor?.SkipExecuted();
        Devices.Buses.IHardware hardware = Processor == null ? Tap ?? this : new ChargedHardware(Tap ?? this, Processor);
        return Firmware.Boot(
            Setup, Accelerator == null || Tap != null ? hardware : new AcceleratedHardware(hardware, Accelerator, Processor));
    }

    private bool StepFirmware()
    {
        try
        {
            return Processor?.Step(Device) ?? Device.Step();
        }
        catch (PowerCutException)
        {
            CyclePower();
            return true;
        }
    }

    private void CyclePower()
    {
        _wiring.PowerCycle();
        Imu.Reset();
        Limb.PowerCycle();
        Reboot();
    }

    private long NextEventUs(bool hung)
    {
        long nextUs = Math.Min(_faults.NextChangeUs, NowUs + (Link.InUse ? LinkIdleUs : IdleUs));
        if (Panel.WatchdogExpiresUs > NowUs)
        {
            nextUs = Math.Min(nextUs, Panel.WatchdogExpiresUs);
        }

        nextUs = Math.Min(nextUs, Accelerator?.NextAtUs ?? long.MaxValue);
        return Math.Min(Math.Min(nextUs, FrontEnd.NextFrameAtUs), hung ? long.MaxValue : Device.WakeAtUs - Uptime.LeadUs);
    }

    /// <summary>Time passes here, and every part outside the processor keeps up with it.</summary>
    internal void Pass(long untilUs)
    {
        _clock.AdvanceTo(untilUs);
        if (NowUs >= _faults.NextChangeUs)
        {
            ApplyFaults();
        }

        Limb.Enabled = Panel.ActuatorsEnabled;
        Link.Pump();
        Observer?.Invoke();
    }

    private void ApplyFaults()
    {
        _faults.Update(NowUs);
        _wiring.ApplyFaults();
        (Person as LiveWearer)?.Stray(_faults[FaultKind.UnfamiliarActivity] / 100.0, _faults[FaultKind.Clench] / 100.0);
        Imu.Fault = _faults.Has(FaultKind.ImuGone) ? ImuFault.Unplugged : ImuFault.None;
        int silent = _faults[FaultKind.ActuatorSilent], hot = _faults[FaultKind.ActuatorOverheated];
        if ((silent, hot) != _limbFaults)
        {
            // The limb takes one faulty joint or all, so faults on several joints strike every one.
            _limbFaults = (silent, hot);
            Limb.FaultyJoint = BitOperations.IsPow2(silent | hot) ? BitOperations.TrailingZeroCount(silent | hot) : null;
            Limb.Silent = silent != 0;
            Limb.TemperatureC = hot != 0 ? SimulatedLimb.OverheatedC : SimulatedLimb.CoolC;
        }
    }

    /// <summary>For firmware that waits in a loop of its own.</summary>
    private sealed class SpinningClock(SimulatedBoard board) : Devices.Buses.IClock
    {
        public long NowUs()
        {
            board.Pass(board.NowUs + LinkIdleUs);
            return board.Uptime.NowUs();
        }
    }
}
