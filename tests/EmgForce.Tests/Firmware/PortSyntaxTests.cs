using System.ComponentModel;
using System.Diagnostics;
using EmgForce.Tests.Support;

namespace EmgForce.Tests.Esp32;

/// <summary>The host's compiler reads the ports against a stand-in header. This is no build for an ESP32.</summary>
[TestClass]
public sealed class PortSyntaxTests
{
    private static readonly string[] IdfHeaders =
    [
        "driver/gpio.h", "driver/spi_master.h", "driver/uart.h", "esp_timer.h",
        "freertos/FreeRTOS.h", "freertos/queue.h", "freertos/semphr.h", "freertos/task.h",
    ];

    [TestMethod]
    [DataRow("esp32/emg_esp32.c")]
    [DataRow("binding/emg_no_port.c")]
    public void APortCompilesWithoutWarnings(string source)
    {
        using var empty = new Scratch();
        foreach (string header in IdfHeaders)
        {
            Directory.CreateDirectory(Path.GetDirectoryName(empty[header]));
            File.WriteAllText(empty[header], "");
        }

        string[] arguments =
        [
            "-std=c99", "-fsyntax-only", "-Wall", "-Wextra", "-Wshadow", "-Werror", "-Icore", "-Ibinding", "-I" + empty.Folder,
            "-include", "../../tests/EmgForce.Tests/Firmware/EspIdfStandIn.h", source,
        ];
        try
        {
            using var compiler = Process.Start(new ProcessStartInfo("gcc", arguments)
            {
                WorkingDirectory = Path.Combine(Needs.RepositoryRoot, "firmware", "native"),
                RedirectStandardError = true,
            });
            string complaints = compiler.StandardError.ReadToEnd();
            compiler.WaitForExit();
            Assert.AreEqual(0, compiler.ExitCode, complaints);
        }
        catch (Win32Exception)
        {
            Assert.Inconclusive("Install gcc.");
        }
    }
}
