// The interactive contract. SwaggerUIBundle comes from the flask-swagger-ui package.

const contract = document.getElementById("contract");

// Swagger UI's markup falls short of what screen readers need, and it has no settings for that.
const REPAIRS = {
  ".information-container": { role: "banner" },
  ".scheme-container": { role: "region", "aria-label": "Server and key" },
  ".servers select": { "aria-label": "Server" },
  ".info .title": { "aria-level": "1" },
  ".opblock-tag, .models h4": { "aria-level": "2" },
  ".opblock h4, .opblock h5": { "aria-level": "3" },
  ".parameters select:not([aria-label])": { "aria-label": "Value" },
  ".opblock textarea:not([aria-label])": { "aria-label": "Request body" },
  ".opblock input[type=file]": { "aria-label": "File" },
  ".close-modal": { "aria-label": "Close" },
  ".modal-ux": { role: "dialog", "aria-label": "Authorize" },
  ".modal-ux h3": { "aria-level": "2" },
  ".modal-ux :is(h4, h6)": { "aria-level": "3" },
  ".copy-to-clipboard button": { "aria-label": "Copy" },
  ".opblock pre, .table-container, .responses-inner": { tabindex: "0" },
};

new MutationObserver(() => {
  for (const [selector, attributes] of Object.entries(REPAIRS)) {
    for (const element of contract.querySelectorAll(selector)) {
      for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
    }
  }
}).observe(contract, { childList: true, subtree: true });

// Swagger UI fills a form's fields with random text that fits their patterns, and would send it.
const emptyFormFields = () => ({
  afterLoad({ fn }) {
    const sampleOf = fn.getSampleSchema;
    // Only for a form's field does it ask without a content type.
    fn.getSampleSchema = (schema, contentType, ...rest) =>
      contentType === false
        ? ((schema.toJS?.() ?? schema).default ?? "")
        : sampleOf(schema, contentType, ...rest);
  },
});

SwaggerUIBundle({
  plugins: [emptyFormFields],
  domNode: contract,
  url: contract.dataset.url,
  // Deep links would put a link inside each operation's button.
  deepLinking: false,
  // Each operation shows its own schemas, and the list of all makes the page slow.
  defaultModelsExpandDepth: 0,
  tryItOutEnabled: true,
  // Its colours have too little contrast.
  syntaxHighlight: false,
  // By default Swagger UI sends the contract's address to a validator on another host.
  validatorUrl: null,
});
