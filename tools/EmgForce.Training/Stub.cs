namespace EmgForce.Training;
internal sealed record LoadPrediction(string? Misfit){ public static LoadPrediction Of(EmgForce.Control.BoardSetup b, byte[] m) => new((string?)null); }
