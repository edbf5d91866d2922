using EmgForce.Devices.Buses;

namespace EmgForce.Devices.Actuators.Dynamixel;

internal partial class DynamixelLimb
{
    /// <summary>For a loop whose frames are buffered: it can afford long steps, but not many, and it may pause for 100 ms.</summary>
    internal sealed class Buffered : DynamixelLimb
    {
        /// <summary>180 ms: a pause and the gap between two polls.</summary>
        private const int WatchdogTicks = 9;

        /// <summary>With each one stuffed, they still fit a packet.</summary>
        private const int GoalsPerPacket = 8;

        /// <summary>Frequent decisions would otherwise bring polls forward, and with them their cost.</summary>
        private const int EverySecondTickUs = 46_000;

        public Buffered(LimbSetup setup, IHardware hardware)
            : base(setup, hardware, GoalsPerPacket, WatchdogTicks)
        {
            JointsPerStep = Joints.Length;
            _pollUs = EverySecondTickUs;
        }

        /// <summary>Goes on until it has written, after which the time must be read afresh.</summary>
        protected override bool Drive(long nowUs)
        {
            for (long idleAtUs = _idleAtUs; base.Drive(nowUs);)
            {
                if (_idleAtUs != idleAtUs)
                {
                    return _unsent > 0 || nowUs >= _pollAtUs || nowUs >= _errandAtUs;
                }
            }

            return false;
        }
    }
}
