namespace EmgForce.Benchmarks;

/// <summary>Prints figures for the docs. Every class that implements this is offered by name.</summary>
internal interface IMeasurement
{
    string Name { get; }

    void Run(string[] args);
}
