using EmgForce.Cli;

namespace EmgForce.Tests.Support;

/// <summary>What a command printed, and its exit status.</summary>
internal sealed record Outcome(int Status, string Output, string Error)
{
    public static Outcome OfEmgforce(params string[] args)
    {
        using StringWriter output = new(), error = new();
        int status = App.Run(args, output, error);
        return new Outcome(status, output.ToString(), error.ToString());
    }

    public Outcome Succeeded()
    {
        Assert.AreEqual(0, Status, Error);
        return this;
    }

    public void FailedSaying(params string[] words)
    {
        Assert.AreEqual(1, Status, Output + Error);
        foreach (string word in words)
        {
            Assert.Contains(word, Error);
        }
    }
}
