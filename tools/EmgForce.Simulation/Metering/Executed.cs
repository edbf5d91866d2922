using System.Diagnostics.CodeAnalysis;

namespace EmgForce.Simulation.Metering;

/// <summary>
/// What <c>lib/</c> has executed so far. Each <see cref="MeteredContext"/> has its own copy of these fields, for one
/// thread at a time; outside such a context they stay 0.
/// </summary>
[SuppressMessage("Usage", "CA2211", Justification = "Instrumented code adds to the fields directly.")]
// Public only because the instrumented copies of lib/ call into it.
public static class Executed
{
    /// <summary>Inside a call out of <c>lib/</c>, this includes that call and nothing after it.</summary>
    public static long Instructions;

    /// <summary>Calls that <c>lib/</c> has made, constructors included.</summary>
    public static long Calls;

    /// <summary>Those of them that go to the core library, such as <c>Array.Copy</c>.</summary>
    public static long NativeCalls;

    /// <summary>Executions of <c>newobj</c>, <c>newarr</c> and <c>box</c>.</summary>
    public static long Allocations;

    /// <summary>Each method's own instructions. Empty unless the context profiles.</summary>
    public static long[] ByMethod = [];

    /// <summary>The full names that go with <see cref="ByMethod"/>.</summary>
    public static string[] Methods = [];
}
