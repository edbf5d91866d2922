using EmgForce.Binary;
using EmgForce.Dsp;

namespace EmgForce.Models;

/// <summary>What a signal looks like. The classifier has an output for each but the first, in this order.</summary>
internal enum SignalClass
{
    /// <summary>This wearer at rest, or making taught motions.</summary>
    Intent,

    /// <summary>One outside source that reaches one electrode or several.</summary>
    Interference,

    /// <summary>Noise of its own at each electrode, as from sweat.</summary>
    Noise,

    /// <summary>Muscle, in a pattern that was never taught or was taught as one that moves nothing.</summary>
    Unfamiliar,

    /// <summary>Both directions of one DoF at once.</summary>
    Clench,
}

/// <summary>The fitted numbers by which a model tells its wearer's intent from everything else.</summary>
/// <param name="classifier">
/// Takes the regressor's inputs and then the roughness. Gives the log-odds of each <see cref="SignalClass"/> against intent.
/// </param>
/// <param name="restLogs">Per channel, the logarithm of a hop's waveform length at rest.</param>
/// <param name="leastRoughness">An active signal with a steadier pattern is interference, whatever else it looks like.</param>
internal sealed class IntentModel(Network classifier, int[] restLogs, int leastRoughness)
{
    public const int Outputs = (int)SignalClass.Clench;

    /// <summary>Odds of e to 1, as an output.</summary>
    public const int LogOddsOne = Effort.Full / 8;

    public const int MostLog = 64 * FixedMath.Octave;

    public readonly Network Classifier = classifier;
    public readonly int[] RestLogs = restLogs;
    public readonly int LeastRoughness = leastRoughness;

    internal static IntentModel Read(ByteReader reader, InputPlan inputs)
    {
        var classifier = Network.Read(reader, inputs.Count + 1);
        BadDataException.Require(classifier.OutputCount == Outputs, "its intent classifier has the wrong outputs");
        int[] restLogs = reader.ReadInt32s(inputs.Limits.Length);
        foreach (int log in restLogs)
        {
            BadDataException.Require(log is >= -MostLog and <= MostLog, "a resting level is out of range");
        }

        return new IntentModel(classifier, restLogs, reader.ReadInt32());
    }

    internal void Write(ByteWriter writer)
    {
        Classifier.Write(writer);
        writer.WriteInt32s(RestLogs);
        writer.WriteInt32(LeastRoughness);
    }
}
