using System.ComponentModel;
using Microsoft.AspNetCore.Http.Metadata;
using Microsoft.AspNetCore.Mvc.Abstractions;
using Microsoft.AspNetCore.Mvc.ModelBinding;
using Microsoft.Extensions.Primitives;

namespace Stickle.Hybridly;

/// <summary>
/// The client writes a form with a file as PHP reads one: <c>lines[0][price]</c>, 1 and 0 for booleans, and empty text for null
/// and for an empty list. This restates it for ASP.NET Core. Only the handler's types tell a boolean from a number, or a member
/// from a dictionary's key, so a field that they do not account for stays as it came.
/// </summary>
internal static class FormShape
{
    private const int MaxDepth = 32;

    public static async Task AdaptAsync(HttpContext http)
    {
        if (!http.Request.HasFormContentType || ParametersOf(http.GetEndpoint()!.Metadata) is not [_, ..] parameters)
        {
            return;
        }

        IFormCollection form;
        try
        {
            form = await http.Request.ReadFormAsync(http.RequestAborted);
        }
        catch (Exception error) when (error is InvalidDataException or IOException)
        {
            // The handler meets the same error, and reports it.
            return;
        }

        var fields =
            from field in form
            let target = Find(parameters, field.Key)
            from text in field.Value
            where text != "" || target.Type == typeof(string)
            select (target.Name, Text: target.Type == typeof(bool) && text is "0" or "1" ? $"{text == "1"}" : text);
        var files = new FormFileCollection();
        files.AddRange(form.Files.Select(file =>
            new FormFile(file.OpenReadStream(), 0, file.Length, Find(parameters, file.Name).Name, file.FileName)
            {
                Headers = file.Headers,
            }));
        http.Request.Form = new FormCollection(
            fields.GroupBy(field => field.Name, field => field.Text, StringComparer.OrdinalIgnoreCase)
                .ToDictionary(texts => texts.Key, texts => new StringValues([.. texts]), StringComparer.OrdinalIgnoreCase),
            files);
    }

    /// <summary>Those that are bound from the form. With none, the body is left for a handler that streams it.</summary>
    private static List<(string Name, Type Type)> ParametersOf(EndpointMetadataCollection metadata) =>
        metadata.GetMetadata<ActionDescriptor>() is { } action
            ? [..
                from parameter in action.Parameters
                let source = parameter.BindingInfo?.BindingSource
                where source == BindingSource.Form || source == BindingSource.FormFile
                    || (source is null && !IsValue(parameter.ParameterType))
                select (parameter.BindingInfo?.BinderModelName ?? parameter.Name, parameter.ParameterType)]
            : [..
                from parameter in metadata.GetOrderedMetadata<IParameterBindingMetadata>()
                let source = parameter.ParameterInfo.GetCustomAttributes(true).OfType<IFromFormMetadata>().FirstOrDefault()
                where source is not null || HoldsFiles(parameter.ParameterInfo.ParameterType)
                select (source?.Name ?? parameter.Name, parameter.ParameterInfo.ParameterType)];

    private static (string Name, Type Type) Find(List<(string Name, Type Type)> parameters, string key)
    {
        var steps = key.Replace("]", "").Split('[', MaxDepth);
        var roots = parameters.Select(parameter => MemberOf(parameter.Type, steps[0])).Concat(parameters
            .Where(parameter => parameter.Name.Equals(steps[0], StringComparison.OrdinalIgnoreCase))
            .Select(parameter => parameter.Type));
        var (name, type) = (steps[0], roots.FirstOrDefault(root => root is not null));
        foreach (var step in steps.Skip(1))
        {
            if (type is not null)
            {
                (name, type) = ElementOf(type) is { } item ? Within(name, step, item) : ($"{name}.{step}", MemberOf(type, step));
            }
        }

        return type is null ? (key, typeof(string)) : (name, Nullable.GetUnderlyingType(type) ?? type);
    }

    // Every binder takes a list of values or files under one repeated name.
    private static (string, Type?) Within(string name, string step, Type element) =>
        element.IsGenericType && element.GetGenericTypeDefinition() == typeof(KeyValuePair<,>)
            ? ($"{name}[{step}]", element.GenericTypeArguments[1])
            : (IsValue(element) || element == typeof(IFormFile) ? name : $"{name}[{step}]", element);

    private static Type? MemberOf(Type type, string name) => IsValue(type) || HoldsFiles(type) || ElementOf(type) is not null
        ? null
        : Array.Find(type.GetProperties(), member => member.Name.Equals(name, StringComparison.OrdinalIgnoreCase))?.PropertyType;

    private static Type? ElementOf(Type type) => IsValue(type) ? null : type.GetInterfaces().Prepend(type)
        .FirstOrDefault(face => face.IsGenericType && face.GetGenericTypeDefinition() == typeof(IEnumerable<>))
        ?.GenericTypeArguments[0];

    private static bool HoldsFiles(Type type) => type == typeof(IFormFile) || type.IsAssignableTo(typeof(IEnumerable<IFormFile>));

    private static bool IsValue(Type type) => TypeDescriptor.GetConverter(type).CanConvertFrom(typeof(string));
}
