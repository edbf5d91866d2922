using System.Text.Json.Nodes;
using EmgForce.Boards;
using EmgForce.Recordings;

namespace EmgForce.Tests.Boards;

/// <summary>A built-in board with changes, each written as <c>limb.dofs.0.name=JSON</c>, or a bare path to remove it.</summary>
internal static class Edited
{
    public static JsonNode Tree(string board) =>
        JsonNode.Parse(
            BoardCatalog.Text(board), documentOptions: new() { CommentHandling = System.Text.Json.JsonCommentHandling.Skip });

    public static string Json(string board, string changes)
    {
        JsonNode root = Tree(board);
        foreach (string[] change in changes.Split(';').Select(change => change.Trim().Split('=')))
        {
            string[] path = change[0].Split('.');
            JsonNode parent =
                path[..^1].Aggregate(root, (node, key) => int.TryParse(key, out int index) ? node[index] : node[key]);
            if (change.Length == 1)
            {
                Assert.IsTrue(parent.AsObject().Remove(path[^1]), change[0]);
            }
            else
            {
                parent[path[^1]] = JsonNode.Parse(change[1].Replace('\'', '"'));
            }
        }

        return root.ToJsonString();
    }

    public static BoardDescription Board(string board, string changes) => BoardCatalog.Parse(Json(board, changes), "mine.json");

    /// <summary>A board with a limb that is wired referentially, as no built-in one is.</summary>
    public static BoardDescription Referential(string changes) => Board(
        "s3-servo", $"name='referential'; front_end.channels=3; front_end.rate_hz=250; {changes}; front_end.srb1_pairs="
        + Tree("cerelog-srb1")["front_end"]["srb1_pairs"].ToJsonString());

    public static IReadOnlyList<string> Problems(string board, string changes)
    {
        InputException refusal = Assert.ThrowsExactly<InputException>(() => Board(board, changes));
        Assert.StartsWith("mine.json", refusal.Message);
        return refusal.Details.Count > 0 ? refusal.Details : [refusal.Message];
    }
}
