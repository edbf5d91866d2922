using EmgForce.Devices.Buses;

namespace EmgForce.Devices.Ads1299;

/// <summary>Takes the chips from any state, power-up included, to their defaults with commands accepted.</summary>
internal sealed class ChipReset(CommandPort[] ports, IOutputPin? pin)
{
    // 2^18 cycles are 128 ms; the rest allows for a slow oscillator.
    private const int PowerUpUs = 150_000;

    // Covers both the pulse of 2 cycles and the 18 cycles that follow it.
    private const int ResetUs = 20;

    private int _step;

    public bool IsDone => _step == 3 * (ports.Length + 1);

    public void Begin() => _step = 0;

    /// <summary>Makes at most one bus or pin call, and returns the microseconds to wait after it.</summary>
    public int Step()
    {
        int step = _step++;
        if (step < 3)
        {
            pin?.Write(step != 1);
            return step == 0 ? PowerUpUs : ResetUs;
        }

        // The opcode follows the pulse, so that a board without the pin, or with a broken one, is reset too.
        // A chip hears it only after SDATAC, and every reset puts the chip back into RDATAC.
        bool reset = step % 3 == 1;
        ports[step / 3 - 1].Send(reset ? Opcode.Reset : Opcode.StopReadingContinuously);
        return reset ? ResetUs : 0;
    }
}
