namespace EmgForce.Devices.Buses;

public interface IInputPin
{
    bool IsHigh();
}
