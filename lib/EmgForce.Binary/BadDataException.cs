using System;

namespace EmgForce.Binary;

/// <summary>Stored bytes that cannot be used. The message is a clause about them, such as "it is cut off".</summary>
public sealed class BadDataException(string message) : Exception(message)
{
    internal static void Require(bool condition, string otherwise)
    {
        if (!condition)
        {
            throw new BadDataException(otherwise);
        }
    }
}
