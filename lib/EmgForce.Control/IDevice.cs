using EmgForce.Control.Safety;
using EmgForce.Devices.Actuators;
using EmgForce.Devices.Ads1299;
using EmgForce.Devices.Imu;
using EmgForce.Models;

namespace EmgForce.Control;

/// <summary>The device as its link sees it. No member can move the limb past the safety states.</summary>
public interface IDevice
{
    BoardSetup Board { get; }

    /// <summary>Null unless the accelerated profile runs, which takes both the runtime and a description that asks for it.</summary>
    IAccelerator? Accelerator { get; }

    DeviceStatus Status { get; }

    Ads1299Driver FrontEnd { get; }

    IImu? Imu { get; }

    ILimb Limb { get; }

    FaultLog Log { get; }

    /// <summary>The faults whose cause is present now, which a latched one's need not be.</summary>
    int Causes { get; }

    /// <summary>What runs now: the installed model or, without one or on the bench, the board's untrained pipeline.</summary>
    Model Running { get; }

    /// <summary>Holds the limb, and keeps it from arming until <see cref="Arm"/>.</summary>
    void Stop();

    /// <summary>
    /// Undoes <see cref="Stop"/> and <see cref="Bench"/>, and clears latches whose cause is gone. Arming still waits for
    /// rest.
    /// </summary>
    void Arm();

    /// <summary>Stops, and restarts the front end on all the board's channels at its own rate, with this input.</summary>
    void Bench(InputMode input);

    /// <summary>Moves one DoF slowly for a moment. Refused unless stopped and free of stop, battery and actuator faults.</summary>
    bool Jog(int dof, bool positive);

    /// <summary>Swaps the model, or removes it. Only while stopped or booting: it allocates and restarts the front end.</summary>
    /// <param name="model">One that fits the board.</param>
    /// <param name="limbDofs">For each of its outputs, the limb's DoF that it drives, or -1.</param>
    void Install(Model? model, int[] limbDofs);
}
