namespace EmgForce.Devices.Buses;

public interface IOutputPin
{
    void Write(bool high);
}
