package dev.sidon.endpoint;

import java.lang.annotation.ElementType;
import java.lang.annotation.Inherited;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * An endpoint's promise that its callbacks never wait. They then run on the I/O threads of a transport that cannot
 * replace a blocked one, such as Netty's, which saves a hop to a worker. A blocking send made on such a thread returns
 * as soon as the message is queued. The JDK transport needs no promise.
 */
@Inherited
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
public @interface NonBlocking {}
