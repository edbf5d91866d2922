namespace nanoFramework.Runtime.Native;

internal static class Power
{
    public static void RebootDevice() => Esp32Double.Current.Reboots++;
}
