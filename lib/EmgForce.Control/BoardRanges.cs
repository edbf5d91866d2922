using EmgForce.Binary;
using EmgForce.Devices.Actuators;
using EmgForce.Devices.Ads1299;
using EmgForce.Models;

namespace EmgForce.Control;

/// <summary>What the firmware takes for granted in a board. One stored without it would fail at every boot, with no link.</summary>
internal static class BoardRanges
{
    private const int ChannelsPerChip = 8;
    private const int MostBaud = 5_000_000;
    private const int LongestTravelMs = 20_000;

    /// <summary>Wider than the range of any actuator, in its own unit.</summary>
    private const int WidestLimit = 4095;

    public static void Require(BoardSetup board)
    {
        FrontEndSetup frontEnd = board.FrontEnd;
        int selects = frontEnd.SelectPins.Length, chips = frontEnd.DaisyChained ? 2 : selects;
        BadDataException.Require(
            Within(selects, 1, frontEnd.DaisyChained ? 1 : 2) && Within(frontEnd.Channels, 1, chips * ChannelsPerChip)
                && Ads1299Driver.Supports(frontEnd.RateHz),
            "its channels or rate do not fit its front end");
        BadDataException.Require(
            frontEnd.PairInputs == null
                || (chips == 1 && board.Profile == RuntimeProfile.Stock && frontEnd.PairInputs.Length == 2 * frontEnd.Channels),
            "its pairs of inputs do not fit its front end or its profile");
        BadDataException.Require(board.Imu.Spec == null || board.Imu.Spi != null || board.Imu.I2c != null, "its IMU has no bus");
        BadDataException.Require(Within(board.Link.Baud, 0, MostBaud), "its link's baud rate is out of range");
        Require(board.Limb);
    }

    private static void Require(LimbSetup limb)
    {
        BadDataException.Require(
            limb.Kind == ActuatorKind.None ? limb.Dofs.Length == 0 : Within(limb.Dofs.Length, 1, Model.MaxDofs),
            "its number of DoF is out of range");
        BadDataException.Require(Within(limb.GripDof, -1, limb.Dofs.Length - 1), "its grip is no DoF");
        foreach (DofSetup dof in limb.Dofs)
        {
            BadDataException.Require(dof.Joints.Length > 0 && Within(dof.TravelMs, 1, LongestTravelMs), "a DoF has no joint or no speed");
        }

        BadDataException.Require(
            limb.Second == null || (limb.Second.Kind != ActuatorKind.None && Within(limb.SecondFromDof, 1, limb.Dofs.Length - 1)),
            "one of its two kinds of actuator has no DoF");
        foreach (LimbSetup part in limb.Parts())
        {
            RequireOneKind(part);
        }
    }

    private static void RequireOneKind(LimbSetup limb)
    {
        ActuatorSpec spec = limb.Spec;
        BadDataException.Require(
            spec.Bus == ActuatorBus.Uart ? limb.Uart != null && Within(limb.Uart.Baud, 1, MostBaud)
                : spec.Bus != ActuatorBus.I2c || limb.I2c != null,
            "its limb has no bus");
        foreach (DofSetup dof in limb.Dofs)
        {
            foreach (JointSetup joint in dof.Joints)
            {
                BadDataException.Require(
                    Within(joint.Output, 0, spec.LastOutput) && Within(joint.Max, -WidestLimit, WidestLimit)
                        && Within(joint.Min, -WidestLimit, joint.Max - 1) && Within(joint.Neutral, joint.Min, joint.Max),
                    "a joint's output or limits are out of range");
            }
        }
    }

    private static bool Within(int value, int least, int most) => value >= least && value <= most;
}
