using EmgForce.Devices.Buses;
using EmgForce.Simulation.Chips;

namespace EmgForce.Simulation.Board;

/// <summary>The wires between the processor and the converters, and what can go wrong on them.</summary>
internal sealed class FrontEndWiring(SimulatedFrontEnd frontEnd, FaultSchedule faults, int[]? pairInputs = null) : IInputPin
{
    private bool _wasReset;

    /// <summary>Just after a conversion, whether an interrupt saw its edge. A line that is stuck low has none.</summary>
    public bool HasFallen => !faults.Has(FaultKind.DrdyLow) && !IsHigh();

    public ISpiDevice Select(int index, int clockHz, int mode) => clockHz > 4_000_000
        ? throw new InvalidOperationException($"The ADS1299 cannot decode commands without gaps at {clockHz} Hz.")
        : new Wires(frontEnd.ChipSelects()[index], mode, faults);

    /// <summary>Another device on the same SCLK, whose transfers raise DRDY.</summary>
    public ISpiDevice Beside(ISpiDevice other) => new Neighbour(other, frontEnd);

    public bool IsHigh()
    {
        bool high = frontEnd.DataReady.IsHigh();
        int dropEvery = faults[FaultKind.DroppedFrames];
        return !faults.Has(FaultKind.DrdyLow) && (high
            || faults.Has(FaultKind.DrdyHigh) || faults.Has(FaultKind.DrdyOpen)
            || (dropEvery > 0 && frontEnd.ConvertedFrames % dropEvery == 0));
    }

    public void PowerCycle()
    {
        foreach (SimulatedAds1299 chip in frontEnd.Chips)
        {
            chip.PowerCycle();
        }
    }

    /// <summary>A chip reset is a moment's dip in the supply, however long the fault is given.</summary>
    public void ApplyFaults()
    {
        if (faults.Has(FaultKind.ChipReset) && !_wasReset)
        {
            PowerCycle();
        }

        int flat = faults[FaultKind.ElectrodeFlat];
        flat = pairInputs is null ? flat : ReferentialElectrodes.InputsOf(flat, pairInputs);
        for (int chip = 0; chip < frontEnd.Chips.Count; chip++)
        {
            frontEnd.Chips[chip].SupplyNoiseVoltsRms = faults[FaultKind.NoisySupply] * 1e-6;
            frontEnd.Chips[chip].NoiselessMask = flat >> (8 * chip);
        }

        _wasReset = faults.Has(FaultKind.ChipReset);
    }

    private sealed class Neighbour(ISpiDevice device, SimulatedFrontEnd frontEnd) : ISpiDevice
    {
        public void Transfer(byte[] write, byte[] read, int readOffset, int count)
        {
            frontEnd.Chips[0].NoticeBusClock();
            device.Transfer(write, read, readOffset, count);
        }
    }

    private sealed class Wires(ISpiDevice chip, int mode, FaultSchedule faults) : ISpiDevice
    {
        private static readonly byte[] Silence = new byte[256];

        public void Transfer(byte[] write, byte[] read, int readOffset, int count)
        {
            // With the data lines swapped the chip hears nothing, and nothing drives the processor's input.
            bool swapped = faults.Has(FaultKind.SpiSwapped);
            chip.Transfer(swapped ? Silence : write, read, readOffset, count);
            Span<byte> reply = read.AsSpan(readOffset, count);
            if (swapped || faults.Has(FaultKind.SpiZeros))
            {
                reply.Clear();
            }
            else if (faults.Has(FaultKind.SpiOnes))
            {
                reply.Fill(0xFF);
            }
            else if (mode != 1 || faults.Has(FaultKind.BitSlip) || faults.Has(FaultKind.ClockPhase))
            {
                SimulatedAds1299.DelayOneBit(reply);
            }
        }
    }
}
