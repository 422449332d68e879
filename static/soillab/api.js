const reference = document.getElementById("reference");

window.SwaggerUIBundle({
  domNode: reference,
  url: reference.dataset.schema,
  validatorUrl: null, // else it sends the schema's address to a service outside
  deepLinking: true,
  defaultModelsExpandDepth: -1,
});
