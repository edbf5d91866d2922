using System;
using System.Reflection;

namespace EmgForce.DeviceTests;

/// <summary>Runs the tests on a bare nanoCLR, where the framework's launcher and test adapter are not installed.</summary>
internal static class Runner
{
    public static void Main()
    {
        foreach (Type type in typeof(Runner).Assembly.GetTypes())
        {
            if (type.IsClass && Has(type.GetCustomAttributes(true), typeof(TestClassAttribute)))
            {
                foreach (MethodInfo method in type.GetMethods())
                {
                    if (Has(method.GetCustomAttributes(true), typeof(TestMethodAttribute)))
                    {
                        Run(method, type.Name + "." + method.Name);
                    }
                }
            }
        }

        Console.WriteLine("TESTS-DONE");
    }

    private static bool Has(object[] attributes, Type wanted)
    {
        foreach (object attribute in attributes)
        {
            if (attribute.GetType() == wanted)
            {
                return true;
            }
        }

        return false;
    }

    private static void Run(MethodInfo method, string name)
    {
        try
        {
            // The launcher makes no instance either, so a test must use no instance member.
            method.Invoke(null, null);
            Console.WriteLine("passed " + name);
        }
        catch (Exception problem)
        {
            Console.WriteLine("failed " + name + ": " + problem.Message);
        }
    }
}

/// <summary>Shows that a failure is reported.</summary>
[TestClass]
public class Canary
{
    [TestMethod]
    public void Fails() => Assert.AreEqual(1, 2);
}
