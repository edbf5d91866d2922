// The desktop build leaves this file out, and so gets MSTest's types of the same names.
global using nanoFramework.TestFramework;
