using EmgForce.Client.Flashing;
using EmgForce.Tests.Support;

namespace EmgForce.Tests.Cli.Flash;

[TestClass]
public sealed class ImageTests
{
    [TestMethod]
    public void EveryCutAndEveryChangedByteIsFound()
    {
        byte[] good = Images.Good;
        Assert.IsNull(FirmwareImage.Flaw(good));
        for (int at = 0; at < good.Length; at++)
        {
            byte[] changed = [.. good];
            changed[at] ^= (byte)(1 << (at % 8));
            Assert.IsNotNull(FirmwareImage.Flaw(changed), $"changed at {at}");
            Assert.IsNotNull(FirmwareImage.Flaw(good.AsSpan(0, at)), $"cut at {at}");
        }
    }

    [TestMethod]
    public void AnotherCoreLibraryIsRefused() =>
        Assert.Contains("mscorlib", FirmwareImage.Flaw([.. Images.Assembly("core", 1), .. Images.Assembly("EmgForce", 0)]));

    [TestMethod]
    public void TheTrueClassLibrariesAreWholeButNotTheFirmware()
    {
        byte[] libraries =
        [
            .. Directory.GetFiles(Needs.PathFrom("NANO_LIBS", "nanoFramework's class libraries"), "*.pe")
                .Select(File.ReadAllBytes).SelectMany(pe => pe.Concat(new byte[-pe.Length & 3])),
        ];
        Assert.Contains("other program", FirmwareImage.Flaw(libraries));
        Assert.IsNull(FirmwareImage.Flaw([.. libraries, .. Images.Assembly("EmgForce", 0)]));
    }

    [TestMethod]
    public void TheImageBesideTheToolComesBeforeTheClones()
    {
        using var files = new Scratch();
        string tool = Directory.CreateDirectory(files["tool"]).FullName, beside = Path.Combine(tool, "emgforce-stock.bin");
        string built = Path.Combine(
            Directory.CreateDirectory(files["clone/firmware/EmgForce.Firmware.Image/bin"]).FullName, "emgforce-stock.bin");
        File.WriteAllBytes(built, []);
        Assert.AreEqual(built, FirmwareImage.Find(tool, files["clone/docs"]));
        File.WriteAllBytes(beside, []);
        Assert.AreEqual(beside, FirmwareImage.Find(tool, files["clone/docs"]));
    }
}
