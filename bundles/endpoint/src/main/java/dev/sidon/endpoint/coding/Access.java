package dev.sidon.endpoint.coding;

import jakarta.websocket.DeploymentException;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Modifier;

/** All of Sidon's reflective access to users' classes, so that a module opens its packages to this module alone. */
public final class Access {
    private Access() {}

    public static <E extends Executable> E open(E member) throws DeploymentException {
        if (member.trySetAccessible()) {
            return member;
        }
        Class<?> type = member.getDeclaringClass();
        throw new DeploymentException(
                type.getName() + " is hidden from Sidon; add this line to the module-info.java of "
                        + type.getModule().getName() + ": opens " + type.getPackageName() + " to dev.sidon.endpoint;");
    }

    public static <T> Constructor<T> constructorOf(Class<T> type) throws DeploymentException {
        if (Modifier.isAbstract(type.getModifiers())) {
            throw new DeploymentException(type.getName() + " must be a concrete class");
        }
        try {
            // A class that is not public gets a default constructor that is not public either.
            boolean isPublic = Modifier.isPublic(type.getModifiers());
            return open(isPublic ? type.getConstructor() : type.getDeclaredConstructor());
        } catch (NoSuchMethodException e) {
            throw new DeploymentException(type.getName() + " needs a public constructor with no parameters"
                    + (type.isMemberClass() && !Modifier.isStatic(type.getModifiers()) ? "; make it static" : ""));
        }
    }

    public static <T> T create(Class<T> type) throws InstantiationException {
        try {
            return constructorOf(type).newInstance();
        } catch (DeploymentException e) {
            throw failure(String.valueOf(e.getMessage()), e);
        } catch (InvocationTargetException e) {
            throw failure("the constructor of " + type.getName() + " threw " + e.getCause(), e);
        } catch (IllegalAccessException | LinkageError e) {
            throw failure(type.getName() + " cannot be made: " + e, e);
        }
    }

    private static InstantiationException failure(String message, Throwable cause) {
        InstantiationException failure = new InstantiationException(message);
        failure.initCause(cause);
        return failure;
    }
}
