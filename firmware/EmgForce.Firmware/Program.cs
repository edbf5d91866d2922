namespace EmgForce.Esp32;

internal static class Program
{
    public static void Main() => MainLoop.Run(new Esp32Hardware());
}
