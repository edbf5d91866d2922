using System.Numerics;
using EmgForce.Simulation.Imu;

namespace EmgForce.Simulation.Wearer;

/// <summary>
/// The forearm in space, and an IMU on it: X points to the hand, Y to the thumb and Z out of the back of the forearm.
/// </summary>
internal sealed class Arm : IMotion
{
    private const float GravityMps2 = 9.80665f;
    private const double NoiseG = 0.003, NoiseDps = 0.1, NoiseGauss = 0.003;

    // From the point that the arm turns about, between shoulder and elbow.
    private static readonly Vector3 SensorAtM = new(0.3f, 0, 0);

    // North, west and up, at a middle northern latitude.
    private static readonly Vector3 EarthGauss = new(0.2f, 0, -0.44f);

    private readonly double[] _sensed = new double[9];
    private readonly Joint _elevation, _roll, _heading, _lift;
    private readonly Random _noise;
    private readonly bool _roams;
    private readonly double _tickS;
    private Posture _roamingTo;
    private double _untilNextMoveS;

    /// <param name="roams">Whether it moves by itself.</param>
    /// <param name="tickS">The time between ticks.</param>
    /// <param name="noise">Its own, so that the arm's draws do not shift the EMG's.</param>
    public Arm(bool roams, double tickS, Random noise)
    {
        (_roams, _tickS, _noise) = (roams, tickS, noise);
        (_elevation, _roll, _heading) = (new(0, tickS), new(0, tickS), new(0, tickS));
        _lift = new Joint(roams ? 1 : 0, tickS);
        Sense();
    }

    public Posture? Goal { get; set; }

    /// <summary>From 0, lying on a support, to 1, carried by its own muscles.</summary>
    public double Lift => _lift.Value;

    /// <summary>Gravity and movement together, as an accelerometer feels them.</summary>
    public Vector3 AccelerationG { get; private set; }

    public Vector3 RadiansPerS { get; private set; }

    /// <summary>The unit vector that points up.</summary>
    public Vector3 Up { get; private set; }

    public void Read(Span<double> nine) => _sensed.CopyTo(nine);

    public void Tick()
    {
        if (_roams && (_untilNextMoveS -= _tickS) <= 0)
        {
            _roamingTo = new Posture(_noise.Between(-80, 70), _noise.Between(-10, 170), _noise.Between(-60, 60));
            _untilNextMoveS = _noise.Between(1.2, 4);
        }

        Posture goal = Goal ?? _roamingTo;
        _elevation.Tick(double.DegreesToRadians(goal.ElevationDegrees));
        _roll.Tick(double.DegreesToRadians(goal.RollDegrees));
        _heading.Tick(double.DegreesToRadians(goal.HeadingDegrees));
        _lift.Tick(_roams || Goal is not null ? 1 : 0);
        Sense();
    }

    private void Sense()
    {
        Quaternion unroll = Quaternion.CreateFromAxisAngle(Vector3.UnitX, (float)-_roll.Value);
        Quaternion fromWorld = unroll * Quaternion.CreateFromAxisAngle(Vector3.UnitY, (float)_elevation.Value)
            * Quaternion.CreateFromAxisAngle(Vector3.UnitZ, (float)-_heading.Value);
        Up = Vector3.Transform(Vector3.UnitZ, fromWorld);
        Vector3 rate = (float)_roll.PerSecond * Vector3.UnitX + (float)_heading.PerSecond * Up
            - (float)_elevation.PerSecond * Vector3.Transform(Vector3.UnitY, unroll);
        Vector3 tangential = Vector3.Cross((rate - RadiansPerS) / (float)_tickS, SensorAtM);
        Vector3 centripetal = Vector3.Cross(rate, Vector3.Cross(rate, SensorAtM));
        AccelerationG = Up + (tangential + centripetal) / GravityMps2;
        RadiansPerS = rate;

        Vector3 gauss = Vector3.Transform(EarthGauss, fromWorld);
        for (int axis = 0; axis < 3; axis++)
        {
            _sensed[axis] = AccelerationG[axis] + NoiseG * _noise.Gaussian();
            _sensed[3 + axis] = double.RadiansToDegrees(rate[axis]) + NoiseDps * _noise.Gaussian();
            _sensed[6 + axis] = gauss[axis] + NoiseGauss * _noise.Gaussian();
        }
    }
}
