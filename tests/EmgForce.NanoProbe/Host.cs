using System;
using System.Reflection;

namespace EmgForce.NanoProbe;

/// <summary>What the probe finds in other assemblies on nanoCLR, by name, since it is compiled without them.</summary>
public static class Host
{
    /// <summary>The host has no files, so input comes as classes of this name and a number, from 0 up.</summary>
    public const string InputClass = "EmgForce.ProbeInput";

    /// <summary>The static method of such a class that returns its part, in Base64.</summary>
    public const string InputMethod = "Part";

    internal static byte[][] ReadInput()
    {
        int count = 0;
        while (Type.GetType(InputClass + count) is not null)
        {
            count++;
        }

        byte[][] parts = new byte[count][];
        for (int index = 0; index < count; index++)
        {
            MethodInfo source = Type.GetType(InputClass + index)!.GetMethod(InputMethod)!;
            parts[index] = Convert.FromBase64String((string)source.Invoke(null, null)!);
        }

        return parts;
    }

    /// <summary>Collects garbage and returns the free bytes of the managed heap, or 0 on desktop .NET.</summary>
    internal static int FreeHeapBytes()
    {
        MethodInfo? collect = Type.GetType("nanoFramework.Runtime.Native.GC")?.GetMethod("Run");

        // Through text, because nanoCLR refuses to unbox this result as the uint that it is declared to be.
        return collect is null ? 0 : int.Parse(collect.Invoke(null, [false])!.ToString()!);
    }
}
