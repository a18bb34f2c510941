package dev.sidon.endpoint.coding;

import java.lang.reflect.GenericArrayType;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.lang.reflect.WildcardType;
import java.util.HashMap;
import java.util.Map;

/** Finds what a class has made of its supertypes' type variables. */
public final class Generics {
    private Generics() {}

    /** The class that stands for the one type variable of a supertype; its bound, if it is left open. */
    public static Class<?> argumentOf(Class<?> type, Class<?> supertype) {
        return resolve(supertype.getTypeParameters()[0], type);
    }

    /** The erasure of a type that is written in the class or one of its supertypes, as the class sees it. */
    public static Class<?> resolve(Type written, Class<?> type) {
        Map<Type, Class<?>> arguments = new HashMap<>();
        collect(type, arguments);
        return erase(written, arguments);
    }

    private static void collect(Type type, Map<Type, Class<?>> arguments) {
        Class<?> raw = erase(type, arguments);
        if (type instanceof ParameterizedType given) {
            for (int i = 0; i < raw.getTypeParameters().length; i++) {
                arguments.put(raw.getTypeParameters()[i], erase(given.getActualTypeArguments()[i], arguments));
            }
        }
        for (Type each : raw.getGenericInterfaces()) {
            collect(each, arguments);
        }
        if (raw.getGenericSuperclass() != null) {
            collect(raw.getGenericSuperclass(), arguments);
        }
    }

    private static Class<?> erase(Type type, Map<Type, Class<?>> arguments) {
        if (type instanceof ParameterizedType parameterized) {
            return (Class<?>) parameterized.getRawType();
        }
        if (type instanceof GenericArrayType array) {
            return erase(array.getGenericComponentType(), arguments).arrayType();
        }
        if (type instanceof WildcardType wildcard) {
            return erase(wildcard.getUpperBounds()[0], arguments);
        }
        if (type instanceof TypeVariable<?> variable) {
            Class<?> argument = arguments.get(variable);
            return argument != null ? argument : erase(variable.getBounds()[0], arguments);
        }
        return (Class<?>) type;
    }
}
