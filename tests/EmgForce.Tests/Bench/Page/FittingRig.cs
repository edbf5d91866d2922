using System.Text.Json.Nodes;
using EmgForce.Bench.Page;
using EmgForce.Bench.Page.Wearers;
using EmgForce.Boards;
using EmgForce.Client;
using EmgForce.Control;
using EmgForce.Devices.Ads1299;
using EmgForce.Models;
using EmgForce.Simulation.Board;
using EmgForce.Tests.Safety;
using EmgForce.Tests.Support;

namespace EmgForce.Tests.Bench.Page;

/// <summary>The page's actions without HTTP, on a worn board that has a model and an earlier one, with a new model ready to try.</summary>
internal sealed class FittingRig : IDisposable
{
    public const string Wearer = "Synthetic wearer";

    private const string PageClient = "page";

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(80);

    private readonly Scratch _scratch = new();
    private readonly SharedCable _cable = new();
    private readonly PageOptions _options;

    public FittingRig(TimeProvider time = null)
    {
        Board = new BoardServer(Prepare(_scratch["wearers"]), _cable, speed: 30);
        Other = _cable.Open("other");
        _options = new PageOptions(_scratch["wearers"], new Isolation(_scratch["settings"]))
        {
            BoardPort = _cable.Name,
            OpenPort = _ => _cable.Open(PageClient),
            Time = time ?? TimeProvider.System,
        };
        StartTool();
        Do(() => Fitting.Connection.Connect(null));
    }

    public BoardServer Board { get; }

    /// <summary>A second program on the same board.</summary>
    public BoardClient Other { get; }

    public Fitting Fitting { get; private set; }

    public JsonNode State => JsonNode.Parse(new StateDocument(Fitting).Json());

    public bool IsOnTrial => Other.Info().TrialModel is not null;

    /// <summary>The checksums of the board's model and of the one that an undo brings back.</summary>
    public string StoredModels => Other.Info() is var info ? $"{info.ActiveModel?.Id} {info.PreviousModel?.Id}" : "";

    /// <summary>Puts the new model into the wearer's folder, and gives the board.</summary>
    public static SimulatedBoard Prepare(string folder)
    {
        BoardSetup setup = BoardCatalog.Load("devkit-servo").Setup;
        setup.LinkIsolated = true;
        SimulatedBoard board = WornBoard.Start(setup, "ridge");
        Model forThisBoard = ModelFile.Read(WornBoard.ModelFor(setup, "ridge").Bytes);
        forThisBoard.Amplifier = (int)ChipKind.Ads1299;
        var model = new TrainedModel(ModelFile.Write(forThisBoard));
        Tuning tuning = Tuning.Of(model);
        board.Install((tuning with { Speed = 0.31 }).Apply(model).Bytes);
        new WearerFolder(folder, Wearer).Save(
            (tuning with { Speed = 0.97 }).Apply(model), new ModelNotes(0, "ridge", tuning, Stale: false, [], [], []));
        return board;
    }

    /// <summary>Sees an action through, which must succeed.</summary>
    public void Do(Action action)
    {
        action();
        Finish();
        Assert.IsNull(Fitting.Jobs.Error, Fitting.Jobs.Error);
    }

    public void Try()
    {
        Do(Fitting.Trial.Start);
        Until(() => Board.Invoke(board => board.IsArmed()), "armed");
    }

    public void Finish() => Assert.IsTrue(Fitting.Jobs.Finished.Wait(Patience), $"{Fitting.Jobs.Busy} never ended.");

    public void Until(Func<bool> condition, string what) =>
        Assert.IsTrue(SpinWait.SpinUntil(condition, Patience), $"Never: {what}. {Board.Invoke(board => board.Describe())} {State}");

    /// <summary>Lets so much of the board's time pass.</summary>
    public void Pass(double seconds)
    {
        long endUs = Board.Invoke(board => board.NowUs) + (long)(seconds * 1e6);
        Until(() => Board.Invoke(board => board.NowUs) >= endUs, "time passed");
    }

    public void PullCable() => _cable.Cut(PageClient);

    /// <summary>The tool ends without a last word to the board, and is started again.</summary>
    public void KillTool()
    {
        PullCable();
        Fitting.Dispose();
        Finish();
        StartTool();
    }

    public void Dispose()
    {
        Fitting.Dispose();
        Other.Dispose();
        Board.Dispose();
        _scratch.Dispose();
    }

    private void StartTool()
    {
        Fitting = new Fitting(_options);
        Fitting.OpenWearer(Wearer);
    }
}
