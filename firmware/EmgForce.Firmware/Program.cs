namespace EmgForce.Esp32;

internal static class Program
{
#if ACCELERATED
    public static void Main() => MainLoop.Run(new AcceleratedHardware());
#else
    public static void Main() => MainLoop.Run(new Esp32Hardware());
#endif
}
