namespace EmgForce.Recordings.Formats;

/// <summary>One kind of file. <see cref="RecordingReader"/> lists them all.</summary>
internal interface IRecordingFormat
{
    /// <summary>Judges by the first bytes, because names and extensions lie.</summary>
    bool Recognises(ReadOnlySpan<byte> start);

    /// <summary>
    /// Reads a seekable stream from its start. A signal's role stays <see cref="SignalRole.Other"/> unless the format
    /// itself settles it; labels may be empty or repeated.
    /// </summary>
    Recording Read(Stream stream, string path, ReadOptions options);
}
