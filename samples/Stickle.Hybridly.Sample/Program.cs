using Crm;

var app = await CrmApp.BuildAsync(WebApplication.CreateBuilder(args));
await app.RunAsync();
