using EmgForce.Control;
using EmgForce.Devices.Actuators;
using EmgForce.Devices.Buses;
using EmgForce.Devices.Imu;

namespace EmgForce.Boards.Checks;

/// <summary>Whether each bus and UART exists, and whether those who share one can.</summary>
internal static class BusChecks
{
    public static void Run(BoardDescription board, Findings findings)
    {
        BoardSetup setup = board.Setup;
        (string User, string Kind, int? Number)[] buses =
        [
            ("ADS1299", "SPI", setup.FrontEnd.Spi.Number),
            ("IMU", "SPI", setup.Imu.Spi?.Number),
            ("IMU", "I2C", setup.Imu.I2c?.Number),
            .. setup.Limb.Parts().Select(part => (part.Spec.Name, "I2C", part.I2c?.Number)),
        ];
        int[] offered = board.Processor.Buses;
        foreach ((string user, string kind, int? number) in buses)
        {
            findings.RefuseIf(number is { } bus && !offered.Contains(bus),
                $"The {user} is on {kind} bus {number}, which the {board.Processor.Name} lacks. "
                + $"Choose from {offered[0]} to {offered[^1]}.");
        }

        findings.RefuseIf(setup.Imu.Spi?.Number == setup.FrontEnd.Spi.Number,
            $"The IMU and the ADS1299 share SPI bus {setup.FrontEnd.Spi.Number}, but any edge on its SCLK (GPIO "
            + $"{setup.FrontEnd.Spi.ClockPin}) clears DRDY and hides a frame. Give the IMU a bus of its own.");
        findings.RefuseIf(setup.Imu is { Spi: not null, Spec.HasSpi: false },
            $"The {setup.Imu.Spec?.Name} has no SPI. Give imu.i2c and imu.address in place of imu.spi and imu.cs.");
        IEnumerable<Wire> busWires = Wiring.Of(setup).Where(wire => wire.BusLine is not null);
        foreach (IGrouping<string?, Wire> line in busWires.GroupBy(wire => wire.BusLine))
        {
            findings.RefuseIf(line.DistinctBy(wire => wire.Pin).Count() > 1,
                $"{line.Key} is on {string.Join(" and on ", line.Select(wire => $"GPIO {wire.Pin} ({wire.Signal})"))}. "
                + "Use the same pins, or another bus.");
        }

        CheckAddresses(board, findings);
        CheckUart("link", setup.Link, board, findings);
        Uart[] limbUarts = [.. setup.Limb.Parts().Select(part => part.Uart).OfType<Uart>()];
        foreach (Uart limb in limbUarts)
        {
            CheckUart("limb", limb, board, findings);
            findings.RefuseIf(limb.Number == setup.Link.Number,
                $"UART {limb.Number} is given to the link and the limb. Give each its own.");
            findings.RefuseIf(limbUarts.Count(other => other.Number == limb.Number) > 1,
                $"UART {limb.Number} is given to both kinds of actuator. Give each its own.");
        }

        if (board.Linux is { } linux)
        {
            CheckLinuxDevices(linux, findings);
        }
    }

    private static void CheckAddresses(BoardDescription board, Findings findings)
    {
        ImuSetup imu = board.Setup.Imu;
        if (imu is { I2c: not null, Spec: { } spec })
        {
            CheckAddress("imu.address", imu.Select, spec.Main, findings);
            if (spec.Magnetometer is { } magnetometer)
            {
                CheckAddress("imu.magnetometer_address", imu.MagnetometerSelect, magnetometer, findings);
            }

            if (!board.Processor.IsLinux && board.Setup.Profile == RuntimeProfile.Stock)
            {
                findings.Warnings.Add($"The IMU is on I2C (GPIO {imu.I2c.DataPin} and {imu.I2c.ClockPin}), where a stuck bus "
                    + $"stalls the loop for a second and stops the limb. Prefer {(spec.HasSpi ? "SPI" : "a chip with SPI")}.");
            }
        }

        foreach ((string key, LimbSetup limb) in Wiring.Kinds(board.Setup.Limb).Where(kind => kind.Part.I2c is not null))
        {
            string? refusal = limb.Spec.RefuseAddress(limb.I2cAddress);
            findings.RefuseIf(refusal is not null, $"{key}.address is 0x{limb.I2cAddress:X2}{refusal}");
            findings.RefuseIf(imu.I2c?.Number == limb.I2c!.Number && imu.Select == limb.I2cAddress,
                $"Address 0x{imu.Select:X2} on I2C bus {limb.I2c.Number} is given to the IMU and the {limb.Spec.Name}. Change one.");
        }
    }

    private static void CheckAddress(string key, int address, ImuPart part, Findings findings) =>
        findings.RefuseIf(address != part.LowAddress && address != part.HighAddress,
            $"{key} is 0x{address:X2}, where this chip never answers. "
            + $"Make it \"0x{part.LowAddress:X2}\" or \"0x{part.HighAddress:X2}\".");

    private static void CheckUart(string user, Uart uart, BoardDescription board, Findings findings)
    {
        if (board.Linux is { } linux)
        {
            findings.RefuseIf(linux.Uarts.All(known => known.Number != uart.Number),
                $"The {user} is on UART {uart.Number}, which has no device. Add it to linux.uarts.");
            findings.RefuseIf(uart.DirectionPin != Pin.None,
                $"GPIO {uart.DirectionPin} ({user} direction) cannot be switched in time on Linux. "
                + "Use an adapter that turns the bus itself.");
            return;
        }

        string why = uart.Number == 1 ? "belongs to the debugger" : "nanoFramework lacks";
        findings.RefuseIf(!board.Processor.Uarts.Contains(uart.Number),
            $"The {user} is on UART {uart.Number} (COM{uart.Number}), which {why}. "
            + $"Choose {string.Join(" or ", board.Processor.Uarts)}.");
    }

    private static void CheckLinuxDevices(LinuxDevices linux, Findings findings)
    {
        IEnumerable<string> names = linux.Uarts.SelectMany(uart => new[] { $"UART {uart.Number}", uart.Device })
            .Concat(linux.Pwms.SelectMany(pwm => new[] { $"GPIO {pwm.Pin}", $"PWM chip {pwm.Chip}, channel {pwm.Channel}," }));
        foreach ((string name, int count) in names.CountBy(name => name))
        {
            findings.RefuseIf(count > 1, $"{name} is listed twice under linux. Keep one.");
        }
    }
}
