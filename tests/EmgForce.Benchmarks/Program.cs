using EmgForce.Benchmarks;

IMeasurement[] all = [.. typeof(IMeasurement).Assembly.GetTypes()
    .Where(type => type.IsClass && type.IsAssignableTo(typeof(IMeasurement)))
    .Select(type => (IMeasurement)Activator.CreateInstance(type)!)
    .OrderBy(measurement => measurement.Name)];
if (all.FirstOrDefault(measurement => measurement.Name == args.FirstOrDefault()) is not { } chosen)
{
    Console.Error.WriteLine("Name a benchmark: " + string.Join(", ", all.Select(measurement => measurement.Name)));
    return 2;
}

chosen.Run(args[1..]);
return 0;
