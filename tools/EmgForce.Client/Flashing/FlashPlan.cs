using System.Text.RegularExpressions;
using EmgForce.Boards;
using EmgForce.Control;

namespace EmgForce.Client.Flashing;

/// <param name="Job">What it does, to follow "to".</param>
/// <param name="Arguments">For nanoff.</param>
internal sealed record FlashStep(string Job, string[] Arguments);

/// <summary>The runs of nanoff that turn a blank ESP32 into a board. Making a plan touches nothing.</summary>
internal sealed partial class FlashPlan
{
    /// <summary>docs/developing/firmware.md says how sure this choice is.</summary>
    public const string PinnedRuntime = "1.17.0.335";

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

        // Above "minimal", nanoff moves the cursor while it writes flash, which needs a console.
        string[] common = ["--target", target, "--serialport", port, "--verbosity", "minimal", "--suppressnanoffversioncheck"];

        // An update leaves the stored files alone. Writing a backup of them back would outlast a time-out on a large flash.
        string[] update = ["--update", "--fwversion", runtime, "--nobackupconfig", .. common];
        Steps =
        [
            // A runtime file replaces only the interpreter; the bootloader and the partitions still come from the package.
            runtimeFile is null
                ? new($"install runtime {runtime} for {target}", update)
                : new($"install your runtime for {target}", [.. update, "--clrfile", Path.GetFullPath(runtimeFile)]),

            // nanoff assumes the ESP32-S3's address, which on a classic ESP32 lies inside the runtime; --update cannot be told.
            new($"install the image for {board.Name}",
                ["--deploy", "--image", BoardImagePath, "--address", $"0x{ImageAddress:X}", .. common]),
        ];
    }

    public IReadOnlyList<FlashStep> Steps { get; }

    /// <summary>Exists only during a run.</summary>
    public string BoardImagePath => Path.Combine(_folder, "image.bin");

    private int ImageAddress => _isS3 ? 0x1B0000 : 0x1E0000;

    /// <summary>The bytes to write to the board.</summary>
    /// <exception cref="InputException">A file is unsound, or does not suit the other or the board.</exception>
    public byte[] Prepare(Action<string> note)
    {
        byte[] image = FirmwareImage.Check(_image, _setup.Profile);
        if (_runtimeFile is not null)
        {
            RuntimeFile.Check(_runtimeFile, _isS3, ImageAddress, PeAssembly.ReadAll(image));
        }

        if (!BoardImage.HasSlot(image))
        {
            note($"warning: {_image} is too old to carry the description of {_setup.Name}. The board will run the one that it "
                + "stores, whatever its wiring, or wait if it has none. Build a new image to change that.");
        }

        return BoardImage.For(_setup, image);
    }

    public void Run(byte[] boardImage, Nanoff nanoff, Action<string> note, CancellationToken cancel)
    {
        Directory.CreateDirectory(_folder);
        try
        {
            File.WriteAllBytes(BoardImagePath, boardImage);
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
