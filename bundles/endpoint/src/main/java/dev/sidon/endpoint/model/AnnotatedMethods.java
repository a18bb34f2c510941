package dev.sidon.endpoint.model;

import dev.sidon.endpoint.coding.Access;
import dev.sidon.endpoint.coding.CoderTypes;
import dev.sidon.endpoint.coding.Generics;
import dev.sidon.endpoint.coding.Primitives;
import dev.sidon.endpoint.model.Callback.Argument;
import jakarta.websocket.DecodeException;
import jakarta.websocket.DeploymentException;
import jakarta.websocket.OnError;
import jakarta.websocket.OnMessage;
import jakarta.websocket.Session;
import java.lang.annotation.Annotation;
import java.lang.reflect.Array;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Parameter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads an annotated class by the rules of the specification's chapter 4. */
final class AnnotatedMethods {
    private final Class<?> type;
    private final CoderTypes coders;
    private final PathParameters pathParameters;
    private final List<Method> methods;

    AnnotatedMethods(Class<?> type, CoderTypes coders, PathParameters pathParameters) {
        this.type = type;
        this.coders = coders;
        this.pathParameters = pathParameters;
        this.methods = effectiveMethods();
    }

    /** The one method with a lifecycle annotation, which may take a subject of the given type. */
    @Nullable
    Callback lifecycle(Class<? extends Annotation> annotation, Class<?> subject) throws DeploymentException {
        List<Method> marked = marked(annotation);
        if (marked.isEmpty()) {
            return null;
        }
        Method method = marked.get(0);
        String name = "@" + annotation.getSimpleName();
        if (marked.size() > 1) {
            throw broken(marked.get(1), "only one method may have " + name + ", and " + method.getName() + " has it");
        }
        String rule = "an " + name + " method may take one Session, one " + subject.getSimpleName()
                + " and @PathParam parameters, and nothing else";
        List<Argument> arguments = new ArrayList<>();
        for (Parameter parameter : method.getParameters()) {
            Argument argument = common(method, parameter, annotation == OnError.class);
            if (argument == null && !subject.isAssignableFrom(parameter.getType())) {
                throw broken(method, rule);
            }
            arguments.add(argument == null ? Callback.SUBJECT : argument);
        }
        if (repeats(arguments, Callback.SESSION) || repeats(arguments, Callback.SUBJECT)) {
            throw broken(method, rule);
        }
        if (annotation == OnError.class && !List.of(method.getParameterTypes()).contains(Throwable.class)) {
            throw broken(method, "an @OnError method must take a Throwable");
        }
        return new Callback(Access.open(method), arguments);
    }

    Handlers messageHandlers() throws DeploymentException {
        Handlers handlers = Handlers.NONE;
        for (Method method : marked(OnMessage.class)) {
            try {
                handlers = handlers.with(messageHandler(method));
            } catch (IllegalArgumentException | IllegalStateException e) {
                throw broken(method, String.valueOf(e.getMessage()));
            }
        }
        return handlers;
    }

    private Handler messageHandler(Method method) throws DeploymentException {
        List<@Nullable Argument> known = new ArrayList<>();
        List<Class<?>> others = new ArrayList<>();
        for (Parameter parameter : method.getParameters()) {
            Argument argument = common(method, parameter, false);
            known.add(argument);
            if (argument == null) {
                others.add(typeOf(parameter));
            }
        }
        boolean inParts = others.size() == 2 && (others.remove(boolean.class) || others.remove(Boolean.class));
        if (others.size() != 1 || repeats(known, Callback.SESSION)) {
            throw broken(
                    method,
                    "an @OnMessage method takes one message, and may add a boolean for the last part,"
                            + " one Session and @PathParam parameters");
        }
        List<Argument> arguments = new ArrayList<>();
        for (int i = 0; i < known.size(); i++) {
            Argument argument = known.get(i);
            boolean isMessage = typeOf(method.getParameters()[i]) == others.get(0);
            arguments.add(argument != null ? argument : isMessage ? Callback.SUBJECT : Callback.LAST);
        }
        checkReply(method);
        Callback callback = new Callback(Access.open(method), arguments);
        return Handler.of(others.get(0), inParts, maxSize(method), callback, null, coders);
    }

    private void checkReply(Method method) throws DeploymentException {
        Class<?> reply = Generics.resolve(method.getGenericReturnType(), type);
        if (Primitives.boxed(reply) != Void.class && !coders.mayEncode(reply)) {
            throw broken(
                    method, "no encoder takes its return type " + reply.getTypeName() + "; add one to its encoders");
        }
    }

    private int maxSize(Method method) throws DeploymentException {
        long size = method.getAnnotation(OnMessage.class).maxMessageSize();
        if (size > Integer.MAX_VALUE) {
            throw broken(
                    method, "maxMessageSize may be at most " + Integer.MAX_VALUE + "; take larger messages in parts");
        }
        return (int) Math.max(-1, size);
    }

    /** The argument for a parameter that every kind of method may have, or null. */
    private @Nullable Argument common(Method method, Parameter parameter, boolean lenient) throws DeploymentException {
        String variable = pathParameters.nameOf(parameter);
        Class<?> wanted = parameter.getType();
        if (variable == null) {
            return wanted == Session.class ? Callback.SESSION : null;
        }
        if (wanted != String.class && !Primitives.includes(wanted)) {
            throw broken(method, "a @PathParam must be a String, a primitive or its box, not " + wanted.getTypeName());
        }
        Object absent = Array.get(Array.newInstance(wanted, 1), 0);
        return (session, subject, last) -> {
            String segment = session.getPathParameters().get(variable);
            try {
                return segment == null ? absent : Primitives.parse(wanted, segment);
            } catch (DecodeException e) {
                if (lenient) {
                    return absent; // or the error method could never hear of this very error
                }
                throw e;
            }
        };
    }

    private List<Method> marked(Class<? extends Annotation> annotation) throws DeploymentException {
        List<Method> marked = methods.stream()
                .filter(each -> each.isAnnotationPresent(annotation))
                .toList();
        for (Method method : marked) {
            if (!Modifier.isPublic(method.getModifiers())) {
                throw broken(method, "an @" + annotation.getSimpleName() + " method must be public");
            }
        }
        return marked;
    }

    /** Declared and inherited methods, without bridges and without those that are overridden. */
    private List<Method> effectiveMethods() {
        Map<List<?>, Method> bySignature = new LinkedHashMap<>();
        for (Class<?> each = type; each != null && each != Object.class; each = each.getSuperclass()) {
            collect(each.getDeclaredMethods(), bySignature);
        }
        collect(Arrays.stream(type.getMethods()).filter(Method::isDefault).toArray(Method[]::new), bySignature);
        return List.copyOf(bySignature.values());
    }

    private void collect(Method[] candidates, Map<List<?>, Method> bySignature) {
        Arrays.sort(candidates, Comparator.comparing(Method::getName));
        for (Method method : candidates) {
            if (!method.isSynthetic()) {
                List<?> types =
                        Arrays.stream(method.getParameters()).map(this::typeOf).toList();
                bySignature.putIfAbsent(List.of(method.getName(), types), method);
            }
        }
    }

    private Class<?> typeOf(Parameter parameter) {
        return Generics.resolve(parameter.getParameterizedType(), type);
    }

    private static boolean repeats(List<? extends @Nullable Argument> arguments, Argument argument) {
        return Collections.frequency(arguments, argument) > 1;
    }

    private DeploymentException broken(Method method, String rule) {
        return new DeploymentException(type.getName() + "." + method.getName() + ": " + rule);
    }
}
