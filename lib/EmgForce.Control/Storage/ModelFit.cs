using EmgForce.Devices.Ads1299;
using EmgForce.Devices.Imu;
using EmgForce.Models;

namespace EmgForce.Control.Storage;

/// <summary>Whether a board can run a model.</summary>
internal static class ModelFit
{
    public const int StockSamplesPerSecond = 2000;

    /// <summary>A deploy holds the old model, the new file and the new model at once, in a heap of 48 kB.</summary>
    public const int StockModelBytes = 12 * 1024;

    /// <summary>Null if it fits, or else a clause about the model, such as "it needs 8 channels, and the board has 4".</summary>
    public static string? Misfit(ModelNeeds needs, int fileBytes, BoardSetup board)
    {
        bool stock = board.Profile == RuntimeProfile.Stock;
        int maxBytes = stock ? StockModelBytes : ModelFile.MaxBytes;
        int imuInputs = Imus.Axes(board.Imu);
        if (needs.Channels > board.FrontEnd.Channels)
        {
            return "it needs " + needs.Channels + " channels, and the board has " + board.FrontEnd.Channels;
        }

        if (stock && needs.Channels * needs.RateHz > StockSamplesPerSecond)
        {
            return "it needs the accelerator, since " + needs.Channels + " channels at " + needs.RateHz + " SPS are over the "
                + StockSamplesPerSecond + " samples a second of the stock runtime";
        }

        if (needs.RateHz > board.FrontEnd.RateHz)
        {
            return "it needs " + needs.RateHz + " SPS, and the board samples at " + board.FrontEnd.RateHz;
        }

        if (needs.ImuInputs > imuInputs)
        {
            return imuInputs == 0 ? "it needs an IMU, and the board has none"
                : "it needs a magnetometer, and the board's IMU has none";
        }

        return fileBytes > maxBytes ? "it has " + fileBytes + " bytes, and the board has room for " + maxBytes
            : DofMisfit(needs.LimbDofs, board.Limb.Dofs.Length);
    }

    /// <summary>Whether both are chips of one family, and so have the same scale and much the same noise.</summary>
    public static bool SameAmplifier(int trainedOn, ChipKind fitted) =>
        Family((ChipKind)trainedOn) != 0 && Family((ChipKind)trainedOn) == Family(fitted);

    private static int Family(ChipKind kind) => kind switch
    {
        >= ChipKind.Ads1299 and <= ChipKind.Ads1299x4 => 1,
        >= ChipKind.Ads1298 and <= ChipKind.Ads1294 => 2,
        _ => 0,
    };

    private static string? DofMisfit(int[] limbDofs, int available)
    {
        for (int output = 0; output < limbDofs.Length; output++)
        {
            int dof = limbDofs[output];
            if (dof >= available)
            {
                return "it needs " + (dof + 1) + " DoF, and the limb has " + available;
            }

            for (int earlier = 0; earlier < output; earlier++)
            {
                if (dof >= 0 && limbDofs[earlier] == dof)
                {
                    return "two of its outputs would drive the same DoF";
                }
            }
        }

        return null;
    }
}
