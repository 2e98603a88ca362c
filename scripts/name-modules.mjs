// A typedoc plugin that names each entry point as a program imports it.
import { Converter } from 'typedoc';

export function load(app) {
  app.converter.on(Converter.EVENT_RESOLVE_BEGIN, ({ project }) => {
    for (const module of project.children) module.name = module.name === 'index' ? 'nabla4' : `nabla4/${module.name}`;
  });
}
