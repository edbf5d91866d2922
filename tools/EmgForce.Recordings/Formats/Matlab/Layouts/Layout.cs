namespace EmgForce.Recordings.Formats.Matlab.Layouts;

/// <summary>Turns a file's variables into a recording, by the first layout that they fit.</summary>
internal static class Layout
{
    public static Recording Read(MatStruct file, string path, ReadOptions options)
    {
        List<Variable> variables = Variable.All(file);
        var builder = new RecordingBuilder(path);
        if (variables.Select(variable => variable.Value).Prepend(file).OfType<MatStruct>().ToList() is var structs
            && structs.Find(BioPatRecLayout.Fits) is MatStruct session)
        {
            BioPatRecLayout.Read(session, builder, options);
        }
        else if (structs.Find(NinaproLayout.Fits) is MatStruct exercise)
        {
            NinaproLayout.Read(exercise, builder, options);
        }
        else
        {
            WorkspaceLayout.Read(variables, builder, options);
        }

        builder.NoteAll("Skipped", Variable.Skipped(variables));
        return builder.Finish();
    }
}
