namespace EmgForce.Bench.Page.Wearers;

/// <summary>The wearers under one folder, and the one who is being fitted.</summary>
internal sealed class WearerList
{
    private readonly string _root;

    public WearerList(string root)
    {
        _root = root;
        try
        {
            Names = WearerFolder.Names(Directory.CreateDirectory(root).FullName);
        }
        catch (Exception problem) when (problem is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException($"'{root}' cannot be used as a folder. Name another with --folder.", problem);
        }
    }

    public string[] Names { get; private set; }

    public WearerFolder? Current { get; private set; }

    public WearerFolder Require() => Current ?? throw new NotReadyException("No wearer is chosen. Give their name first.");

    /// <param name="beforeChange">Called if this wearer takes the place of another.</param>
    public void Open(string name, Action beforeChange)
    {
        var wearer = new WearerFolder(_root, name);
        if (Current is not null && wearer.Folder != Current.Folder)
        {
            beforeChange();
        }

        (Current, Names) = (wearer, WearerFolder.Names(_root));
    }
}
