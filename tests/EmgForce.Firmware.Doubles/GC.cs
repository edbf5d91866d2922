namespace nanoFramework.Runtime.Native;

internal static class GC
{
    /// <summary>Returns the free bytes, which are not known here.</summary>
    public static uint Run(bool compactHeap) =>
        compactHeap ? throw new InvalidOperationException("Compacting would stall the loop for many frames.") : 0u;
}
