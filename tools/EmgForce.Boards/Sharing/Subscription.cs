using System.Numerics;
using EmgForce.Link;

namespace EmgForce.Boards.Sharing;

/// <summary>The fields of a Subscribe request.</summary>
internal readonly record struct Subscription(int Streams, int StatusEvery)
{
    public bool HasSamples => (Streams & (Protocol.SampleStream | Protocol.ImuStream)) != 0;

    public bool HasImu => (Streams & Protocol.ImuStream) != 0;

    /// <summary>The least that a board must send for both to be served.</summary>
    public Subscription With(Subscription other) =>
        new(Streams | other.Streams, (int)BigInteger.GreatestCommonDivisor(StatusEvery, other.StatusEvery));

    public byte[] ToBytes() => [(byte)Streams, (byte)StatusEvery];
}
