using EmgForce.Client.Flashing;
using EmgForce.Tests.Support;

namespace EmgForce.Tests.Cli.Flash;

[TestClass]
public sealed class ImageTests
{
    [TestMethod]
    public void EveryCutAndEveryChangedByteIsFound()
    {
        byte[] good = [.. Images.Core, .. Images.Assembly("EmgForce", 0)];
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
    [DataRow("System.Device.Spi", 0x3F6E2A7Eu, null)]
    [DataRow("System.Device.Spi", 0x3F6E2A7Fu, "System.Device.Spi with the native checksum 0x3F6E2A7F")]
    [DataRow("System.Device.Spi", 0xFA806D33u, "the runtime's is 0x3F6E2A7E")]
    [DataRow("System.Net", 0x6DFA71D6u, "System.Net, whose native half")]
    [DataRow("System.IO.Streams", 0u, null)]
    public void EveryNativeChecksumIsChecked(string name, uint checksum, string words)
    {
        string flaw = FirmwareImage.Flaw([.. Images.Core, .. Images.Assembly(name, checksum), .. Images.Firmware]);
        Assert.AreEqual(words is null, flaw is null, flaw);
        Assert.Contains(words ?? "", flaw ?? "");
    }

    [TestMethod]
    public void TheTrueClassLibrariesAreWholeButNotTheFirmware()
    {
        byte[] libraries =
        [
            .. Directory.GetFiles(Needs.PathFrom("NANO_LIBS", "nanoFramework's class libraries"), "*.pe")
                .Select(File.ReadAllBytes).SelectMany(pe => pe.Concat(new byte[-pe.Length & 3])),
        ];
        CollectionAssert.AreEquivalent(
            FirmwareImage.NativeChecksums.Keys.ToList(),
            PeAssembly.ReadAll(libraries).Where(each => each.NativeChecksum != 0).Select(each => each.Name).ToList());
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
        Assert.AreEqual(built, ImageSource.Find(tool, files["clone/docs"]).File);
        File.WriteAllBytes(beside, []);
        Assert.AreEqual(beside, ImageSource.Find(tool, files["clone/docs"]).File);
    }
}
