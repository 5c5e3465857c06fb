using System.Management.Automation.Language;
using System.Text;

namespace EmmaPS.Commands;

/// <summary>
/// The text of a script block with each $using: variable renamed, and the values that those have in the caller.
/// </summary>
internal sealed record JobScript(string Text, Dictionary<string, object?> Variables)
{
    private const string Scope = "using:";
    private const string Prefix = "__using_";

    public static JobScript Of(ScriptBlock block, SessionState session)
    {
        string source = block.ToString();
        var tree = Parser.ParseInput(source, out _, out _);
        var text = new StringBuilder(source);
        Dictionary<string, object?> variables = new(StringComparer.OrdinalIgnoreCase);

        // From the last to the first, so that a replacement leaves the other offsets as they are.
        var uses = tree.FindAll(node => node is UsingExpressionAst, searchNestedScriptBlocks: true)
            .Cast<UsingExpressionAst>()
            .OrderByDescending(use => use.Extent.StartOffset);
        foreach (var use in uses)
        {
            var variable = UsingExpressionAst.ExtractUsingVariable(use);
            string name = variable.VariablePath.UserPath;
            if (name.StartsWith(Scope, StringComparison.OrdinalIgnoreCase))
                name = name[Scope.Length..];

            // One that the block sets itself is meant for a ForEach-Object -Parallel or a job inside it.
            if (IsNested(use, tree) && Assigns(tree, name))
                continue;
            object missing = new();
            object value = session.PSVariable.GetValue(name, missing);
            if (value == missing && session.PSVariable.Get(name) is null)
            {
                throw EmmaException.Argument(
                    "UsingVariableNotFound",
                    $"The script block uses {variable.Extent.Text}, but there is no variable ${name}."
                );
            }

            string renamed = Prefix + name.Replace(':', '_');
            variables[renamed] = value == missing ? null : value;
            string replacement = variable.Splatted
                ? "@" + renamed
                : "${" + CodeGeneration.EscapeVariableName(renamed) + "}";
            text.Remove(variable.Extent.StartOffset, variable.Extent.Text.Length);
            text.Insert(variable.Extent.StartOffset, replacement);
        }
        return new JobScript(text.ToString(), variables);
    }

    private static bool IsNested(Ast node, Ast root) =>
        node.Parent is { } parent && parent != root && (parent is ScriptBlockAst || IsNested(parent, root));

    private static bool Assigns(Ast tree, string name)
    {
        bool IsAssignment(Ast node) =>
            node is AssignmentStatementAst { Left: VariableExpressionAst target }
            && target.VariablePath.UserPath.Equals(name, StringComparison.OrdinalIgnoreCase);
        return tree.Find(IsAssignment, searchNestedScriptBlocks: true) is not null;
    }
}
