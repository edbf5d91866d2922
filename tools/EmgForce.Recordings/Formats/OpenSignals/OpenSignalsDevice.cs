using System.Text.Json;

namespace EmgForce.Recordings.Formats.OpenSignals;

/// <summary>One device in the JSON header. Its columns are a counter, digital lines, and last one for each sensor.</summary>
internal sealed record OpenSignalsDevice(string Name, double? RateHz, StartTime? Start, string[] Columns, string[] Sensors, bool Converted)
{
    /// <summary>In the order of their columns; none if the header is damaged.</summary>
    public static OpenSignalsDevice[] Parse(string json)
    {
        try
        {
            using JsonDocument header = JsonDocument.Parse(json);
            return [.. header.RootElement.EnumerateObject()
                .OrderBy(device => ExportText.Number(Text(device.Value, "position"))).Select(Parse)];
        }
        catch (Exception problem) when (problem is JsonException or InvalidOperationException or ArgumentException)
        {
            return [];
        }
    }

    /// <summary>The type of sensor in a column, or null for a counter or digital line.</summary>
    public string? SensorAt(int column) => column - Columns.Length + Sensors.Length is int index and >= 0 ? Sensors[index] : null;

    private static OpenSignalsDevice Parse(JsonProperty entry)
    {
        JsonElement device = entry.Value;
        string name = Text(device, "device name");

        // Its fields are not padded, as in 9:5:1.0, and a phone's sensors are never in counts.
        return new OpenSignalsDevice(
            name.Length > 0 ? name : entry.Name, ExportText.Number(Text(device, "sampling rate")),
            ClockText.Parse($"{Text(device, "date")} {Text(device, "time")}"), Texts(device, "column"), Texts(device, "sensor"),
            Text(device, "convertedValues") is "1" or "True" || Text(device, "device") == "android");
    }

    private static string Text(JsonElement device, string key) => Field(device, key).ToString();

    private static string[] Texts(JsonElement device, string key) =>
        Field(device, key) is { ValueKind: JsonValueKind.Array } list ? [.. list.EnumerateArray().Select(item => item.ToString())] : [];

    private static JsonElement Field(JsonElement device, string key) =>
        device.EnumerateObject().Where(field => field.Name.Equals(key, StringComparison.OrdinalIgnoreCase))
            .Select(field => field.Value).FirstOrDefault();
}
