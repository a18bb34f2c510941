package dev.sidon.itests.osgi.components;

import java.util.concurrent.atomic.AtomicInteger;
import org.osgi.service.component.annotations.Component;

/** Counts the living instances of an endpoint. */
@Component(service = AtomicInteger.class, immediate = true)
@SuppressWarnings("serial")
public class Census extends AtomicInteger {}
