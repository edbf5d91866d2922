namespace EmgForce.Devices.Imu;

internal enum StartAction
{
    /// <summary>A check whose answer is kept as the chip's ID.</summary>
    Identify,
    Check,
    Write,
}

/// <summary>One bus call of a chip's start-up, and the pause after it.</summary>
internal sealed class StartStep(StartAction action, RegisterPort port, int register, int value)
{
    public readonly StartAction Action = action;
    public readonly RegisterPort Port = port;
    public readonly int Register = register;
    public readonly int Value = value;
    public int PauseUs;
    public StartStep? Next;
}

/// <summary>Builds the chain of bus calls that takes a chip from any state to measuring.</summary>
internal sealed class StartUp
{
    private StartStep? _last;

    public StartStep? First { get; private set; }

    public void Add(StartAction action, RegisterPort port, int register, int value)
    {
        StartStep step = new(action, port, register, value);
        First ??= step;
        _last?.Next = step;
        _last = step;
    }

    /// <summary>Writes a register and reads it back.</summary>
    public void Set(RegisterPort port, int register, int value)
    {
        Add(StartAction.Write, port, register, value);
        Add(StartAction.Check, port, register, value);
    }

    public void Pause(int pauseUs) => _last!.PauseUs = pauseUs;
}
