using System.Text.Json;
using System.Text.RegularExpressions;
using EmgForce.Boards;
using EmgForce.Control;

namespace EmgForce.Client.Flashing;

/// <param name="Job">What it does, to follow "to".</param>
/// <param name="Arguments">For nanoff.</param>
/// <param name="Proof">What nanoff must print, where its exit status says nothing.</param>
internal sealed record FlashStep(string Job, string[] Arguments, string? Proof = null);

/// <summary>The runs of nanoff that turn a blank ESP32 into a board. Making a plan touches nothing.</summary>
internal sealed partial class FlashPlan
{
    /// <summary>docs/developing/firmware.md says how sure this choice is.</summary>
    public const string PinnedRuntime = "1.17.0.335";

    private const string BoardPath = @"I:\board";
    private const string NoUpdateCheck = "--suppressnanoffversioncheck";

    private readonly BoardSetup _setup;
    private readonly string _image;
    private readonly string? _runtimeFile;
    private readonly bool _isS3;
    private readonly string _folder = Path.Combine(Path.GetTempPath(), "emgforce-flash-" + Guid.NewGuid().ToString("N")[..12]);

    public FlashPlan(BoardDescription board, string port, string image, string runtime, string? runtimeFile)
    {
        string target = board.NanoffTarget ?? throw new InputException(
            $"{board.Name} is a Linux board, which is not flashed. Run 'emgforce host' on it; see docs/guides/build-a-board.md.");
        if (board.Setup.Profile != RuntimeProfile.Stock && runtimeFile is null)
        {
            throw new InputException($"{board.Name} needs a runtime with the native accelerator. {RuntimeFile.Cure}");
        }

        if (port is "" or ['-', ..] || port.Contains("://", StringComparison.Ordinal))
        {
            throw new InputException($"'{port}' is no serial device. Give --port the board's USB port, such as /dev/ttyUSB0.");
        }

        if (!RuntimeVersion().IsMatch(runtime))
        {
            throw new InputException($"'{runtime}' is no runtime version. Write four numbers, such as {PinnedRuntime}.");
        }

        (_setup, _image, _runtimeFile) = (board.Setup, image, runtimeFile);
        _isS3 = target.StartsWith("ESP32_S3", StringComparison.Ordinal);
        Manifest = JsonSerializer.Serialize(new
        {
            SerialPort = port,
            Files = new[] { new { DestinationFilePath = BoardPath, SourceFilePath = BoardFilePath } },
        });

        // Above "minimal", nanoff moves the cursor while it writes flash, which needs a console.
        string[] common = ["--target", target, "--serialport", port, "--verbosity", "minimal", NoUpdateCheck];

        // nanoff assumes the ESP32-S3's address, which on a classic ESP32 lies inside the runtime; --update cannot be told.
        string address = $"0x{ImageAddress:X}";
        string[] update = ["--update", "--fwversion", runtime, .. common];
        Steps =
        [
            // A runtime file replaces only the interpreter; the bootloader and the partitions still come from the package.
            runtimeFile is null
                ? new($"install runtime {runtime} for {target}", update)
                : new($"install your runtime for {target}", [.. update, "--clrfile", Path.GetFullPath(runtimeFile)]),

            // The runtime searches the whole partition, and would load what a longer program left there.
            new("erase the old program", ["--deploy", "--image", BlankPath, "--address", address, .. common]),

            // The port is in the manifest, since --serialport makes an older nanoff enter the bootloader.
            new($"store the description of {board.Name}",
                ["--filedeployment", ManifestPath, NoUpdateCheck], $"{BoardPath}...OK"),

            // Last, because this ends with a reset, and the firmware reads its description at boot.
            new("install the image", ["--deploy", "--image", Path.GetFullPath(image), "--address", address, .. common]),
        ];
    }

    public IReadOnlyList<FlashStep> Steps { get; }

    public string Manifest { get; }

    public string ManifestPath => Path.Combine(_folder, "files.json");

    private int ImageAddress => _isS3 ? 0x1B0000 : 0x1E0000;

    private string BoardFilePath => Path.Combine(_folder, "board.bin");

    private string BlankPath => Path.Combine(_folder, "blank.bin");

    /// <exception cref="InputException">A file is unsound, or does not suit the other or the board.</exception>
    public void CheckFiles()
    {
        byte[] image = FirmwareImage.Check(_image, _setup.Profile);
        if (_runtimeFile is not null)
        {
            RuntimeFile.Check(_runtimeFile, _isS3, ImageAddress, FirmwareImage.AcceleratorChecksum(image));
        }
    }

    public void Run(Nanoff nanoff, Action<string> note, CancellationToken cancel)
    {
        Directory.CreateDirectory(_folder);
        try
        {
            File.WriteAllBytes(BlankPath, [.. Enumerable.Repeat((byte)0xFF, FirmwareImage.PartitionBytes)]);
            File.WriteAllBytes(BoardFilePath, BoardFile.Write(_setup));
            File.WriteAllText(ManifestPath, Manifest);
            foreach ((int index, FlashStep step) in Steps.Index())
            {
                note($"Step {index + 1} of {Steps.Count}: {step.Job}");
                nanoff.Run(step, cancel);
            }
        }
        finally
        {
            Directory.Delete(_folder, recursive: true);
        }
    }

    [GeneratedRegex(@"\A[0-9]{1,5}(\.[0-9]{1,5}){3}\z")]
    private static partial Regex RuntimeVersion();
}
