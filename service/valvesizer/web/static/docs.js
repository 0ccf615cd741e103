SwaggerUIBundle({
  url: new URL("openapi.json", location).href,
  dom_id: "#docs",
  deepLinking: true,
  tryItOutEnabled: true,
  defaultModelsExpandDepth: 0,
  validatorUrl: null, // its badge would be fetched from the internet
});
