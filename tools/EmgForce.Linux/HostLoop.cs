using EmgForce.Control;

namespace EmgForce.Linux;

/// <summary>Steps a device until told to end, and leaves the limb held however the loop ends.</summary>
internal static class HostLoop
{
    /// <summary>Time for the slowest actuator bus to take the hold.</summary>
    private const int HoldUs = 200_000;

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
            Hold(device, kernel);
        }
    }

    // Only the limb is stepped: the front end may be what failed, and neither the link nor the button may start a motion now.
    private static void Hold(Device device, IKernel kernel)
    {
        device.Stop();
        device.Limb.Hold();
        for (long endUs = kernel.NowUs() + HoldUs; kernel.NowUs() < endUs;)
        {
            if (!device.Limb.Step(kernel.NowUs()))
            {
                kernel.Nap();
            }
        }
    }
}
