// A TypeDoc plug-in that shows the API as a design uses it.
import { Converter, ReflectionKind } from 'typedoc';

/** They are public only for the packages that build on the scheduler. */
const KERNEL_INSIDES = ['kernel', 'controlBlock'];

export function load(application) {
  application.converter.on(Converter.EVENT_RESOLVE_BEGIN, ({ project }) => {
    for (const member of project.getReflectionsByKind(ReflectionKind.SomeMember)) {
      const isDeprecated = [member, member.getSignature, ...(member.signatures ?? [])].some((each) =>
        each?.comment?.getTag('@deprecated'),
      );
      if (isDeprecated || KERNEL_INSIDES.includes(member.name)) project.removeReflection(member);
      else if (member.getSignature) showAsProperty(member, project);
    }
    for (const parameter of project.getReflectionsByKind(ReflectionKind.Parameter)) {
      if (parameter.name === '__namedParameters')
        parameter.name = parameter.type?.name === 'KernelAccess' ? 'rtos' : 'options';
      if (parameter.name === 'rtos' && parameter.type) parameter.type.name = 'Rtos';
    }
  });
  application.converter.on(Converter.EVENT_END, ({ project }) => {
    for (const each of Object.values(project.reflections)) delete each.inheritedFrom;
  });
}

/** A row of a table, where an accessor would take a section. */
function showAsProperty(member, project) {
  const { getSignature, setSignature } = member;
  Object.assign(member, {
    kind: ReflectionKind.Property,
    type: getSignature.type,
    comment: getSignature.comment,
  });
  for (const signature of [getSignature, setSignature]) if (signature) project.removeReflection(signature);
}
