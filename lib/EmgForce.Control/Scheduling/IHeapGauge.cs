using EmgForce.Devices.Buses;

namespace EmgForce.Control.Scheduling;

/// <summary>Also implemented by hardware whose runtime is an interpreter with a small heap. The firmware then measures it.</summary>
internal interface IHeapGauge : ICollector
{
    /// <summary>Collects, and returns what is then free. 0 if it is not known.</summary>
    int FreeBytes();
}
