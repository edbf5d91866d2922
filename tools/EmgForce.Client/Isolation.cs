namespace EmgForce.Client;

/// <summary>Remembers for which boards the user has confirmed battery power or an isolator.</summary>
internal sealed class Isolation(string folder)
{
    public const string FolderVariable = "EMGFORCE_CONFIG";

    private const string Version = "emgforce isolation 1";

    private readonly string _path = Path.Combine(folder, "isolation-confirmed.txt");

    public static Isolation OfThisUser() => new(Environment.GetEnvironmentVariable(FolderVariable) is { Length: > 0 } folder
        ? folder
        : Path.Combine(
            Environment.GetFolderPath(Environment.SpecialFolder.ApplicationData, Environment.SpecialFolderOption.DoNotVerify),
            "emgforce"));

    public static string Warning(string board) =>
        $"The link of {board} is not isolated: mains could reach the wearer.";

    public bool IsConfirmed(string board) => Confirmed().Contains(Uri.EscapeDataString(board));

    /// <exception cref="InputException">The answer cannot be stored.</exception>
    public void Confirm(string board)
    {
        try
        {
            Directory.CreateDirectory(folder);
        }
        catch (Exception problem) when (problem is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{folder} cannot be created. Set {FolderVariable} to a folder that can.", problem);
        }

        string[] lines = [Version, .. Confirmed().Union([Uri.EscapeDataString(board)]), ""];
        AtomicFile.Write(_path, stream => stream.Write(System.Text.Encoding.UTF8.GetBytes(string.Join('\n', lines))));
    }

    // Whatever cannot be understood counts as no confirmation.
    private string[] Confirmed() => File.Exists(_path) && File.ReadAllLines(_path) is [Version, .. var boards] ? boards : [];
}
