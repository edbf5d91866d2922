namespace EmgForce.Devices.Ads1299;

internal enum FrontEndState
{
    Idle = 0,
    Starting = 1,
    Running = 2,
    Failed = 3,
}
