using EmgForce.Control;
using EmgForce.Devices.Actuators;
using EmgForce.Devices.Ads1299;
using EmgForce.Dsp;
using EmgForce.Models;
using EmgForce.Simulation;
using EmgForce.Training;

namespace EmgForce.Tests.Control.Linking;

/// <summary>Models that always estimate rest, and boards for them, without the cost of training.</summary>
internal static class LinkModels
{
    public static readonly string[] DofNames = ["wrist", "grip", "thumb"];

    /// <param name="label">Makes one file differ from another.</param>
    public static TrainedModel Make(string label = "a", int channels = 8, int rateHz = 250, ChipKind amplifier = ChipKind.Ads1299)
    {
        Model blank = UntrainedPipeline.For(new FrontEndSetup { Channels = channels, RateHz = rateHz });
        byte[] description = TrainedModel.Encode(new ModelDescription(
            label, 50, new SourceDescription([], rateHz, false),
            [.. Enumerable.Range(0, channels).Select(channel => new ChannelDescription($"emg{channel}", "uV", 45))],
            [new TargetDescription("Grasp", "N", 0, 1)]));
        var model = new Model(blank.Signal, blank.Inputs, blank.Regressor, blank.Shaping, description)
        {
            Amplifier = (int)amplifier,
        };
        return new TrainedModel(ModelFile.Write(model));
    }

    public static BoardSetup Board(int channels = 8, int rateHz = 250, int baud = 460_800, int imuInputs = 0)
    {
        Model blank = UntrainedPipeline.For(new FrontEndSetup { Channels = channels, RateHz = rateHz });
        InputPlan plan = blank.Inputs;
        var inputs = new InputPlan(plan.SettleHops, plan.Features, imuInputs, plan.Scaling, plan.Limits, plan.Losses);
        BoardSetup board = ReplayHardware.BoardFor(
            new Model(blank.Signal, inputs, blank.Regressor, [.. DofNames.Select(_ => blank.Shaping[0])], []));
        board.Name = "rig";
        board.Link.Baud = baud;
        board.Profile = channels * rateHz > 2000 ? RuntimeProfile.Accelerated : RuntimeProfile.Stock;
        foreach ((DofSetup dof, string name) in board.Limb.Dofs.Zip(DofNames))
        {
            dof.Name = name;
        }

        return board;
    }

    public static int Id(this TrainedModel model) => BitConverter.ToInt32(model.Bytes.AsSpan()[^4..]);
}
