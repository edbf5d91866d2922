namespace EmgForce.Recordings.Formats;

/// <summary>Names the files that people give in place of a recording.</summary>
internal static class ForeignFiles
{
    public static string? Describe(ReadOnlySpan<byte> start) => start switch
    {
        // A table may begin with a label such as EMGMasseter, but it has no control bytes.
        _ when start.StartsWith("EMGM"u8) && (start.Length == 4 || start.ContainsAnyInRange((byte)0, (byte)8)) =>
            "a model, not a recording",
        _ when start.StartsWith("PK\x03\x04"u8) => "a zip archive or a spreadsheet workbook",
        [0xD0, 0xCF, 0x11, 0xE0, ..] => "a spreadsheet workbook or another office document",
        [0x1F, 0x8B, ..] => "compressed with gzip",
        _ when start.StartsWith("MATLAB "u8) && start.IndexOf("MAT-file"u8) > 0 && !new Matlab.MatFormat().Recognises(start) =>
            "a MATLAB file whose header is damaged or cut off",
        _ when start.StartsWith("%PDF"u8) => "a PDF document",
        _ when start.StartsWith("version https://git-lfs"u8) => "a Git LFS pointer whose data has not been pulled",
        _ when start.StartsWith("<!"u8) || start.StartsWith("<?xml"u8) || start.StartsWith("<html"u8) =>
            "a web page or XML",
        _ => null,
    };
}
