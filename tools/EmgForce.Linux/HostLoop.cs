using EmgForce.Control;

namespace EmgForce.Linux;

/// <summary>Steps a device until told to end, and leaves the limb held however the loop ends.</summary>
internal static class HostLoop
{
    /// <summary>Above this rate a nap is too much of a frame period.</summary>
    private const int NappingRateHz = 250;

    /// <param name="whenIdle">Called between pieces of work, so it must be quick.</param>
    public static void Run(Device device, IKernel kernel, Action whenIdle, CancellationToken cancel)
    {
        try
        {
            while (!cancel.IsCancellationRequested)
            {
                if (device.Step())
                {
                    continue;
                }

                whenIdle();
                if (device.Running.Signal.RateHz <= NappingRateHz)
                {
                    kernel.Nap();
                }
            }
        }
        finally
        {
            Firmware.Halt(device, kernel);
        }
    }
}
