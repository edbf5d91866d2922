namespace EmgForce.Recordings.Formats.Matlab.Layouts;

/// <summary>Turns a file's variables into a recording, by the first layout that they fit.</summary>
internal static class Layout
{
    public static Recording Read(MatStruct file, string path, ReadOptions options)
    {
        List<Variable> variables = Variable.All(file);
        var draft = new Draft(path);
        if (variables.Select(variable => variable.Value).Prepend(file).OfType<MatStruct>().ToList() is var structs
            && structs.Find(BioPatRecLayout.Fits) is MatStruct session)
        {
            BioPatRecLayout.Read(session, draft, options);
        }
        else if (structs.Find(NinaproLayout.Fits) is MatStruct exercise)
        {
            NinaproLayout.Read(exercise, draft, options);
        }
        else
        {
            WorkspaceLayout.Read(variables, draft, options);
        }

        draft.NoteAll("Skipped", Variable.Skipped(variables));
        return draft.Finish();
    }
}
