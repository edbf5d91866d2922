namespace EmgForce.Devices.Buses;

public interface IAnalogInput
{
    int ReadMillivolts();
}
